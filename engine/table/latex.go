package table

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

var latexStyle = style{
	escape:     escapeLaTeX,
	best:       [2]string{`\textbf{`, `}`},
	secondBest: [2]string{`\underline{`, `}`},
	key:        `\textbf{Best}, \underline{second best}.`,
}

// LaTeX returns the table as a float for a document that loads booktabs. Greek
// letters and common symbols become commands, so pdflatex can set them.
func (t *Table) LaTeX() string {
	l := t.layout(latexStyle)
	var b strings.Builder
	row := func(cells []string) { b.WriteString(strings.Join(cells, " & ") + " \\\\\n") }
	b.WriteString("\\begin{table}\n\\centering\n")
	if l.title != "" {
		b.WriteString("\\caption{" + l.title + "}\n")
	}
	b.WriteString(`\begin{tabular}{`)
	for _, numeric := range l.numeric {
		if numeric {
			b.WriteByte('r')
		} else {
			b.WriteByte('l')
		}
	}
	b.WriteString("}\n\\toprule\n")
	row(l.header)
	b.WriteString("\\midrule\n")
	for _, cells := range l.rows {
		row(cells)
	}
	b.WriteString("\\bottomrule\n\\end{tabular}\n")
	for _, note := range l.notes {
		b.WriteString("\\par\\smallskip{\\footnotesize " + note + "\\par}\n")
	}
	b.WriteString("\\end{table}\n")
	return b.String()
}

// latexEscapes also braces [ and *, which \\ would take as its own arguments.
var latexEscapes = func() *strings.Replacer {
	pairs := strings.Fields(`
		\ \textbackslash{}  { \{  } \}  & \&  % \%  $ \$  # \#  _ \_  [ {[}  ] {]}  * {*}
		~ \textasciitilde{}  ^ \textasciicircum{}  < \textless{}  > \textgreater{}  | \textbar{}
		--- -{}-{}-  -- -{}-
		± $\pm$  × $\times$  − $-$  ≤ $\leq$  ≥ $\geq$  ≈ $\approx$  ≠ $\neq$  ∞ $\infty$  → $\to$
		⟨ $\langle$  ⟩ $\rangle$  ² $^2$  ³ $^3$  ᴴ $^H$  ᴱ $^E$  ∩ $\cap$  ∪ $\cup$  √ $\surd$  µ $\mu$
		ο o  Α A  Β B  Ε E  Ζ Z  Η H  Ι I  Κ K  Μ M  Ν N  Ο O  Ρ P  Τ T  Χ X`)
	names := strings.Fields(`alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi
		pi rho varsigma sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`)
	for i, letter := range []rune("αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ") {
		pairs = append(pairs, string(letter), `$\`+names[i]+`$`)
	}
	return strings.NewReplacer(pairs...)
}()

// escapeLaTeX composes accents first: pdflatex knows é, but no combining mark.
func escapeLaTeX(s string) string { return latexEscapes.Replace(norm.NFC.String(s)) }
