package widget

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A Dropdown chooses one of several texts.
type Dropdown struct {
	*control
	options []string
}

// NewDropdown returns a drop-down that starts at its first option. It panics
// if there is none.
func NewDropdown(label string, options ...string) Dropdown {
	if len(options) == 0 {
		panic(fmt.Sprintf("widget: the drop-down %q has no options", label))
	}
	options = slices.Clone(options)
	return Dropdown{&control{
		label: label, class: "Dropdown", styleClass: "DescriptionStyle",
		attributes: state{"_options_labels": options}, key: "index",
		encode: func(i float64) any { return int(i) },
		decode: func(sent any) (float64, bool) {
			i, ok := sent.(float64)
			return i, ok && i == math.Trunc(i) && 0 <= i && i < float64(len(options))
		},
		format: func(i float64) string { return options[int(i)] },
	}, options}
}

// Value returns the option that is chosen now.
func (d Dropdown) Value() string { return d.options[d.Index()] }

// Index returns the position of the chosen option, from 0.
func (d Dropdown) Index() int { return int(d.get()) }

// A Checkbox chooses yes or no.
type Checkbox struct{ *control }

// NewCheckbox returns a check box that starts ticked if value is true.
func NewCheckbox(label string, value bool) Checkbox {
	number := map[bool]float64{true: 1}
	return Checkbox{&control{
		label: label, class: "Checkbox", styleClass: "CheckboxStyle", key: "value", value: number[value],
		encode: func(x float64) any { return x != 0 },
		decode: func(sent any) (float64, bool) {
			ticked, ok := sent.(bool)
			return number[ticked], ok
		},
		format: func(x float64) string { return strconv.FormatBool(x != 0) },
	}}
}

// Value reports whether the box is ticked now.
func (c Checkbox) Value() bool { return c.get() != 0 }
