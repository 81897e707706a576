package debugadapter

import (
	"errors"
	"go/token"
	"maps"
	"reflect"
	"strings"

	"github.com/google/go-dap"

	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/stdlib/frontend"
)

// The requests in this file run code. They lock the adapter only before and after that.

// frame returns the frame with a number. The number 0 means the innermost frame, or nil if the code has not stopped.
func (a *Adapter) frame(id int) (*debugger.Frame, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if id == 0 {
		stack, _ := a.stack() // without a stop, it is empty
		if len(stack) == 0 {
			return nil, nil
		}
		id = stack[0]
	}
	if f := a.current().frames[id]; f != nil {
		return f, nil
	}
	return nil, errOutdated
}

func (a *Adapter) evaluate(arguments dap.EvaluateArguments) (any, error) {
	f, err := a.frame(arguments.FrameId)
	if err != nil {
		return nil, err
	}
	result, err := a.debugger.Evaluate(arguments.Expression, f)

	a.mu.Lock()
	defer a.mu.Unlock()
	body := dap.EvaluateResponseBody{Result: result.Printed}
	if err != nil {
		body.Result += err.Error()
	} else if result.Shown != nil {
		body.Result += result.Shown.String()
		value := a.describe(result)
		body.Type, body.VariablesReference = value.Type, value.VariablesReference
	}
	body.Result = strings.TrimSuffix(body.Result, "\n")
	if !a.jupyterLab {
		return body, err
	}
	// JupyterLab now empties its list of variables, and fills it again only if the selected frame has a new number.
	if r := a.current(); r.stack != nil {
		r.stack[0] = r.addFrame(r.frames[r.stack[0]])
	}
	return body, nil // JupyterLab hides the message of a failure, so the error is sent as the result
}

// describe returns the value of an expression as a variable that can unfold, if there is just one value.
func (a *Adapter) describe(result debugger.Result) (value dap.Variable) {
	if len(result.Values) == 1 {
		_ = a.debugger.Inspect(func(i debugger.Inspector) { // if the code has gone on, the value does not unfold
			value = a.convert(i.Describe("", reflect.ValueOf(result.Values[0])))
		})
	}
	return value
}

// richInspectVariables shows a variable as a cell would, for example as a table or a figure.
func (a *Adapter) richInspectVariables(arguments struct {
	VariableName string
	FrameID      int
}) (any, error) {
	if !token.IsIdentifier(arguments.VariableName) {
		return richBody(frontend.Text("Only a whole variable can be shown here, and not a part of one.")), nil
	}
	f, err := a.frame(arguments.FrameID)
	if err != nil { // JupyterLab refreshes the view after each step, with the frame of the first stop
		f, _ = a.frame(0)
	}
	result, err := a.debugger.Evaluate(arguments.VariableName, f)
	switch {
	case errors.Is(err, debugger.ErrRunning):
		return nil, err
	case err != nil: // after a failure, JupyterLab would go on showing the last value
		return richBody(frontend.Text(err.Error())), nil
	case result.Shown == nil:
		return richBody(frontend.Bundle{}), nil
	}
	return richBody(*result.Shown), nil
}

func richBody(b frontend.Bundle) object {
	data, metadata := object{}, object{}
	maps.Copy(data, b.Data)
	maps.Copy(metadata, b.Metadata)
	return object{"data": data, "metadata": metadata}
}

func (a *Adapter) copyToGlobals(arguments struct {
	SrcVariableName, DstVariableName string
	SrcFrameID                       int
}) (any, error) {
	f, err := a.frame(arguments.SrcFrameID)
	if err != nil {
		return nil, err
	}
	result, err := a.debugger.CopyToGlobals(arguments.DstVariableName, arguments.SrcVariableName, f)
	if err != nil {
		return nil, err
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	value := a.describe(result)
	return dap.SetExpressionResponseBody{Value: value.Value, Type: value.Type, VariablesReference: value.VariablesReference}, nil
}
