package command

import (
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"hyperseed/engine/format"
)

// This file describes the flags and the results of the commands to the Python client, which knows neither in advance.

// A Flag tells the client how to write a Python value for one flag.
type Flag struct {
	Name string `json:"name"`
	// Kind is one of these:
	//   - "switch", for a flag without a value;
	//   - "labels", for a row of CSV that lists nodes or hyperedges;
	//   - "numbers", for the name of an attribute that has a number for each node or hyperedge;
	//   - "list", for items with commas between them;
	//   - "repeated", for a flag that is written once for each item;
	//   - "value", for any other flag.
	Kind string `json:"kind"`
	// Reads says that the flag is about loading the data.
	Reads bool `json:"reads"`
}

// FlagsOf describes the flags of a command, also under their aliases.
func FlagsOf(command string) (map[string]Flag, error) {
	parser, release, err := parserFor(command)
	if err != nil {
		return nil, err
	}
	defer release()
	var reading []string
	for field := range reflect.TypeFor[format.Options]().Fields() {
		reading = append(reading, jsonName(field))
	}
	flags := map[string]Flag{}
	for _, flag := range parser.Model.Children[0].Flags {
		for _, name := range append([]string{flag.Name}, flag.Aliases...) {
			flags[name] = Flag{flag.Name, kindOf(flag), slices.Contains(reading, flag.Name)}
		}
	}
	return flags, nil
}

// kindOf knows the flags for labels and numbers by the placeholders that --help shows for them.
func kindOf(flag *kong.Flag) string {
	switch {
	case flag.IsBool():
		return "switch"
	case flag.PlaceHolder == "A,B|@FILE":
		return "labels"
	case flag.PlaceHolder == "ATTRIBUTE|FILE":
		return "numbers"
	case flag.IsSlice() && flag.Tag.Sep == ',':
		return "list"
	case flag.IsSlice():
		return "repeated"
	}
	return "value"
}

// A Field is a part of a JSON result that the client must convert, or that it shows in a DataFrame.
type Field struct {
	// Path lists the keys that lead to the field. Any list on the way stands for each of its elements.
	Path []string `json:"path"`
	// Holds is "nodes", "hyperedges", "floats" or "". JSON alone cannot tell the float 2.0 from the integer 2.
	Holds string `json:"holds,omitempty"`
	// Frame is the tag of that name, which [result] explains.
	Frame string `json:"frame,omitempty"`
}

// fieldsOf returns the fields of a result that need a description. The argument hyperedges is the value of the flag --hyperedges.
func fieldsOf(t reflect.Type, hyperedges bool, path ...string) (fields []Field) {
	if t = elementOf(t); t == nil || t.Kind() != reflect.Struct {
		return nil
	}
	for field := range t.Fields() {
		name := jsonName(field)
		if name == "" {
			if field.Anonymous {
				fields = append(fields, fieldsOf(field.Type, hyperedges, path...)...)
			}
			continue
		}
		described := Field{slices.Concat(path, []string{name}), field.Tag.Get("labels"), field.Tag.Get("frame")}
		switch {
		case described.Holds == "chosen" && hyperedges:
			described.Holds = "hyperedges"
		case described.Holds == "chosen":
			described.Holds = "nodes"
		case elementOf(field.Type).Kind() == reflect.Float64:
			described.Holds = "floats"
		}
		if described.Holds != "" || described.Frame != "" {
			fields = append(fields, described)
		}
		fields = append(fields, fieldsOf(field.Type, hyperedges, described.Path...)...)
	}
	return fields
}

// elementOf returns the type that is left when pointers and slices are followed.
func elementOf(t reflect.Type) reflect.Type {
	for t != nil && (t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice) {
		t = t.Elem()
	}
	return t
}

func jsonName(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	return name
}
