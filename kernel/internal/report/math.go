package report

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// formula turns TeX between dollar signs into MathML, which browsers draw without scripts or
// fonts. A formula with a command that we do not know is shown as its source.
func formula(delimited string) string {
	tex, display := delimited[1:len(delimited)-1], "inline"
	if strings.HasPrefix(delimited, "$$") {
		tex, display = tex[1:len(tex)-1], "block"
	}
	f := texParser{tokens: regexp.MustCompile(`(?s)\\[A-Za-z]+|\\.|[0-9]+(?:\.[0-9]+)?|\s+|.`).FindAllString(tex, -1)}
	body := f.row("")
	if f.failed {
		return "<code>" + html.EscapeString(delimited) + "</code>"
	}
	return `<math display="` + display + `">` + body + "</math>"
}

type texParser struct {
	tokens []string
	failed bool
}

func element(name string, children ...string) string {
	tag, _, _ := strings.Cut(name, " ")
	return "<" + name + ">" + strings.Join(children, "") + "</" + tag + ">"
}

// peek skips spaces and returns the next token, or "" at the end.
func (f *texParser) peek() string {
	for len(f.tokens) > 0 && strings.TrimSpace(f.tokens[0]) == "" {
		f.tokens = f.tokens[1:]
	}
	if len(f.tokens) == 0 || f.failed {
		return ""
	}
	return f.tokens[0]
}

func (f *texParser) next() string {
	token := f.peek()
	if token == "" {
		f.failed = true
		return ""
	}
	f.tokens = f.tokens[1:]
	return token
}

// row reads up to and including the token end.
func (f *texParser) row(end string) string {
	var items []string
	for f.peek() != end && !f.failed {
		items = append(items, f.scripted())
	}
	if end != "" {
		f.next()
	}
	return element("mrow", items...)
}

// scripted reads an atom with its subscript and superscript.
func (f *texParser) scripted() string {
	tags := [3]string{"msub", "msup", "msubsup"}
	if _, ok := lookUp(texLimits, f.peek()); ok {
		tags = [3]string{"munder", "mover", "munderover"}
	}
	base := f.atom()
	var below, above string
	for {
		switch next := f.peek(); {
		case next == "_" && below == "":
			f.next()
			below = f.argument()
		case next == "^" && above == "":
			f.next()
			above = f.argument()
		case below != "" && above != "":
			return element(tags[2], base, below, above)
		case above != "":
			return element(tags[1], base, above)
		case below != "":
			return element(tags[0], base, below)
		default:
			return base
		}
	}
}

// argument is like atom, but takes one digit of a number, as TeX does in \frac12.
func (f *texParser) argument() string {
	if next := f.peek(); len(next) > 1 && unicode.IsDigit(rune(next[0])) {
		f.tokens = slices.Concat([]string{next[:1], next[1:]}, f.tokens[1:])
	}
	return f.atom()
}

func (f *texParser) atom() string {
	token := f.next()
	switch token {
	case "", "}", "_", "^", "&":
		f.failed = true
		return ""
	case "{":
		return f.row("}")
	case `\frac`, `\dfrac`, `\tfrac`:
		return element("mfrac", f.argument(), f.argument())
	case `\binom`:
		return element("mrow", "<mo>(</mo>", element(`mfrac linethickness="0"`, f.argument(), f.argument()), "<mo>)</mo>")
	case `\sqrt`:
		if f.peek() != "[" {
			return element("msqrt", f.argument())
		}
		f.next()
		index := f.row("]")
		return element("mroot", f.argument(), index)
	case `\left`:
		return element("mrow", f.fence(), f.row(`\right`), f.fence())
	case `\big`, `\Big`, `\bigl`, `\bigr`, `\Bigl`, `\Bigr`:
		return f.atom()
	case `\text`, `\textrm`, `\mbox`:
		return element("mtext", strings.ReplaceAll(f.text(), " ", "\u00a0"))
	case `\mathrm`, `\operatorname`:
		return element(`mi mathvariant="normal"`, f.text())
	case `\mathbf`, `\boldsymbol`:
		return element(`mrow style="font-weight:bold"`, f.argument())
	case `\mathbb`, `\mathcal`:
		return f.symbol(token + "{" + f.text() + "}")
	}
	if accent, ok := lookUp(texAccents, token); ok {
		return element(`mover accent="true"`, f.argument(), element("mo", accent))
	}
	return f.symbol(token)
}

func (f *texParser) fence() string {
	token := f.next()
	if token == "." {
		return ""
	}
	return strings.Replace(f.symbol(token), ` stretchy="false"`, "", 1)
}

// text reads a plain argument, spaces included, and escapes it.
func (f *texParser) text() string {
	first := f.next()
	if first != "{" {
		return html.EscapeString(first)
	}
	end := slices.Index(f.tokens, "}")
	if end < 0 {
		f.failed = true
		return ""
	}
	text := strings.Join(f.tokens[:end], "")
	f.tokens, f.failed = f.tokens[end+1:], f.failed || strings.ContainsAny(text, `\{`)
	return html.EscapeString(text)
}

func (f *texParser) symbol(token string) string {
	if text, ok := lookUp(texIdentifiers, token); ok {
		return element(`mi`, text)
	}
	if text, ok := lookUp(texLimits, token); ok {
		return element(`mo movablelimits="true" lspace="0" rspace="0.17em"`, text)
	}
	if width, ok := lookUp(texSpaces, strings.ReplaceAll(token, `\ `, "~")); ok {
		return element(`mspace width="` + width + `em"`)
	}
	if text, ok := lookUp(texOperators, token); ok {
		return element(`mo stretchy="false"`, text)
	}
	switch text := html.EscapeString(token); {
	case token == "" || token[0] == '\\':
		f.failed = true
		return ""
	case unicode.IsDigit(rune(token[0])):
		return element("mn", text)
	case unicode.IsLetter([]rune(token)[0]):
		return element("mi", text)
	case token == "|" || token == "/":
		return element(`mo stretchy="false" lspace="0" rspace="0"`, text)
	default:
		return element(`mo stretchy="false"`, text)
	}
}
