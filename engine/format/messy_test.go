package format_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string {
		text, err := e.NewEncoder().String(text)
		if err != nil {
			panic(err)
		}
		return text
	}
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func after(prefix string) func(string) string {
	return func(text string) string { return prefix + text }
}

const namesShape = "Ann Lee,Bob,Zoë Núñez|Bob,Cy|Ann Lee,Cy,Zoë Núñez"

var clean = []struct {
	name, text, want string
	delimited        bool
}{
	{"table.csv", "person,group\nAnn Lee,g\nBob,g\nZoë Núñez,g\nBob,h\nCy,h\nAnn Lee,i\nCy,i\nZoë Núñez,i\n", namesShape, true},
	{"names.txt", "Ann Lee,Bob,Zoë Núñez\nBob,Cy\nCy,Ann Lee,Zoë Núñez\n", namesShape, true},
	{"numbers.txt", "1,2,3\n2,4\n1,4\n", "1,2,3|2,4|1,4", true},
	{"ids.txt", "0,1,2,-1\n1,2,3,4,-1\n", "1,2|2,3,4", true},
	{"lists.json", "[[\"Ann Lee\",\"Bob\",\"Zoë Núñez\"],\n[\"Bob\",\"Cy\"],\n[\"Cy\",\"Ann Lee\",\"Zoë Núñez\"]]\n", namesShape, false},
	{"hif.json", "{\"incidences\":\n[{\"edge\":1,\"node\":\"Zoë\"}]}\n", "Zoë", false},
	{"xgi.json", "{\"edge-dict\":\n{\"1\":[\"Zoë\"]}}\n", "Zoë", false},
	{"a.hgr", "2 3\n1 2\n2 3\n", "1,2|2,3", false},
	{"a.hgf", "3 2\n1=1 2=1\n2=1 3=1\n", "1,2|2,3", false},
	{"a.mtx", mtx + "coordinate pattern general\n2 1 2\n1 1\n2 1\n", "1,2", false},
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	anyFile := map[string]func(string) string{
		"BOM":              after("\ufeff"),
		"UTF-16":           encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"unmarked UTF-16":  encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":     encoded(charmap.Windows1252),
		"decomposed":       norm.NFD.String,
		"CRLF":             replacing("\n", "\r\n"),
		"CR":               replacing("\n", "\r"),
		"blank rows":       replacing("\n", "\n \n"),
		"trailing spaces":  replacing("\n", " \t\n"),
		"comments":         replacing("\n", "\n# a remark, or two\n"),
		"no final newline": strings.TrimSpace,
		"gzip":             func(text string) string { return string(gzipped([]byte(text))) },
		"code fence":       func(text string) string { return "```text\n" + text + "```\n" },
	}
	delimited := map[string]func(string) string{
		"semicolons":          replacing(",", ";"),
		"tabs":                replacing(",", "\t"),
		"padded":              replacing(",", " , "),
		"no-break spaces":     replacing(" ", "\u00a0"),
		"trailing separators": replacing("\n", ",,\n"),
		"separator rows":      replacing("\n", "\n,,\n"),
		"sep line":            after("sep=,\n"),
		"title":               after("Our small study\n\n"),
		"padded title":        after("Our small study,,\n,,\n"),
		"quotes": func(text string) string {
			return `"` + replacing(",", `","`, "\n", "\"\n\"")(strings.TrimSpace(text)) + `"`
		},
	}
	for _, file := range clean {
		try := func(changes map[string]func(string) string) {
			for what, change := range changes {
				t.Run(file.name+"/"+what, func(t *testing.T) {
					h, err := readText(t, file.name, change(file.text))
					wantShape(t, h, err, file.want)
				})
			}
		}
		if try(anyFile); file.delimited {
			try(delimited)
		}
	}
}
