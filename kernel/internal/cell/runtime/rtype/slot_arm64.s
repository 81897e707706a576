#include "textflag.h"

// A stub notes its own address (ADR 0(PC), R26) and jumps: 8 bytes.
#define STUB WORD $0x1000001a; JMP dispatch<>(SB)
#define X8(s) s; s; s; s; s; s; s; s
#define STUBS8 X8(STUB)
#define STUBS64 X8(STUBS8)
#define STUBS512 X8(STUBS64)
#define STUBS4096 X8(STUBS512)

TEXT stubs<>(SB), NOSPLIT|NOFRAME, $0-0
	X8(STUBS4096)

// R26 is the closure register, and R16 holds no argument.
TEXT dispatch<>(SB), NOSPLIT|NOFRAME, $0-0
	MOVD $stubs<>(SB), R16
	SUB  R16, R26
	MOVD $·stubTargets(SB), R16
	MOVD (R16)(R26), R26
	MOVD 8(R26), R26
	MOVD (R26), R16
	JMP  (R16)

TEXT forward<>(SB), NOSPLIT|NOFRAME, $0-0
	MOVD 8(R26), R26
	MOVD (R26), R16
	JMP  (R16)

TEXT ·forwardAddress(SB), NOSPLIT, $0-8
	MOVD $forward<>(SB), R0
	MOVD R0, ret+0(FP)
	RET

TEXT ·firstStub(SB), NOSPLIT, $0-16
	MOVD $stubs<>(SB), R0
	MOVD R0, address+0(FP)
	MOVD $8, R0
	MOVD R0, stride+8(FP)
	RET
