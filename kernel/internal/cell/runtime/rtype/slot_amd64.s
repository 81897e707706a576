#include "textflag.h"

// A stub notes its own address (LEAQ 0(RIP), DX), jumps, and is padded to 16 bytes.
#define STUB QUAD $0x9000000000158d48; JMP dispatch<>(SB); WORD $0xcccc; BYTE $0xcc
#define X8(s) s; s; s; s; s; s; s; s
#define STUBS8 X8(STUB)
#define STUBS64 X8(STUBS8)
#define STUBS512 X8(STUBS64)
#define STUBS4096 X8(STUBS512)

TEXT stubs<>(SB), NOSPLIT|NOFRAME, $0-0
	X8(STUBS4096)

// DX is the closure register, and R12 holds no argument.
TEXT dispatch<>(SB), NOSPLIT|NOFRAME, $0-0
	LEAQ stubs<>(SB), R12
	SUBQ R12, DX
	SHRQ $4, DX
	LEAQ ·stubTargets(SB), R12
	MOVQ (R12)(DX*8), DX
	MOVQ 8(DX), DX
	MOVQ (DX), R12
	JMP  R12

TEXT forward<>(SB), NOSPLIT|NOFRAME, $0-0
	MOVQ 8(DX), DX
	MOVQ (DX), R12
	JMP  R12

TEXT ·forwardAddress(SB), NOSPLIT, $0-8
	LEAQ forward<>(SB), AX
	MOVQ AX, ret+0(FP)
	RET

TEXT ·firstStub(SB), NOSPLIT, $0-16
	LEAQ stubs<>(SB), AX
	MOVQ AX, address+0(FP)
	MOVQ $16, stride+8(FP)
	RET
