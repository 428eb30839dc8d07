package abaqus

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"

	"github.com/lamina/lamina/internal/suggest"
	"github.com/lamina/lamina/internal/vec"
)

// number is the value of a parameter. Python's arithmetic depends on whether it is an integer.
type number struct {
	value   float64
	integer bool
}

var assignment = regexp.MustCompile(`^([A-Za-z_]\w*)\s*=(.+)$`)

// readParameter evaluates Python assignments. All run before any is used, so the last value holds everywhere.
func readParameter(c *card) {
	for r := range c.lines() {
		line, _, _ := strings.Cut(string(r.line), "#")
		if line == "" {
			continue
		}
		parts := assignment.FindStringSubmatch(line)
		if parts == nil {
			r.fail("%.40q is not an assignment; write name = expression", line)
			continue
		}
		v, err := c.evaluate(parts[2])
		if err != nil {
			r.fail("cannot evaluate %s: %v", parts[1], err)
		}
		c.variables[parts[1]] = v
	}
}

// substitute returns the text that stands for <name>.
func (r *row) substitute(name string) []byte {
	v, ok := r.variables[strings.TrimSpace(name)]
	if !ok {
		r.fail("the parameter <%.40s> is not defined; %s", name, suggest.Remedy(name, slices.Collect(maps.Keys(r.variables))))
	}
	if v.integer {
		return strconv.AppendFloat(nil, v.value, 'f', 0, 64)
	}
	return strconv.AppendFloat(nil, v.value, 'e', -1, 64)
}

var errArithmetic = errors.New("it is not arithmetic on numbers; write its value")

// barePoint matches Python's "5.", which the expression parser wants as "5.0".
var barePoint = regexp.MustCompile(`(\d\.)(\D|$)`)

func (d *deck) evaluate(expression string) (number, error) {
	if len(expression) > 4096 || strings.Contains(expression, "//") || strings.Contains(expression, "/*") { // comments to the parser
		return number{}, errArithmetic
	}
	tree, err := parser.Parse(barePoint.ReplaceAllString(expression, "${1}0$2"))
	if err != nil {
		return number{}, errArithmetic
	}
	v, err := d.valueOf(tree.Node)
	if err == nil && !vec.Finite(v.value) {
		return number{}, errors.New("it is not finite; correct the expression")
	}
	return v, err
}

func (d *deck) valueOf(node ast.Node) (number, error) {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return number{float64(n.Value), true}, nil
	case *ast.FloatNode:
		return number{value: n.Value}, nil
	case *ast.IdentifierNode:
		if v, ok := d.variables[n.Value]; ok {
			return v, nil
		} else if n.Value == "pi" {
			return number{value: math.Pi}, nil
		}
		return number{}, fmt.Errorf("%s is not defined; define it on an earlier line", n.Value)
	case *ast.UnaryNode:
		return d.apply(n.Operator, &ast.IntegerNode{}, n.Node)
	case *ast.BinaryNode:
		return d.apply(n.Operator, n.Left, n.Right)
	case *ast.BuiltinNode:
		return d.apply(n.Name, n.Arguments...)
	case *ast.CallNode:
		return d.apply(strings.TrimPrefix(n.Callee.String(), "math."), n.Arguments...)
	}
	return number{}, errArithmetic
}

var (
	ofOne = map[string]func(float64) float64{
		"abs": math.Abs, "int": math.Trunc, "float": func(x float64) float64 { return x },
		"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	}
	ofTwo = map[string]func(a, b float64) float64{
		"+":  func(a, b float64) float64 { return a + b },
		"-":  func(a, b float64) float64 { return a - b },
		"*":  func(a, b float64) float64 { return a * b },
		"/":  func(a, b float64) float64 { return a / b },
		"**": math.Pow, "pow": math.Pow, "min": math.Min, "max": math.Max,
	}
)

// apply evaluates an operator or a function.
func (d *deck) apply(name string, arguments ...ast.Node) (number, error) {
	x := make([]float64, len(arguments))
	integers := true
	for i, argument := range arguments {
		v, err := d.valueOf(argument)
		if err != nil {
			return number{}, err
		}
		x[i], integers = v.value, integers && v.integer
	}
	if f := ofOne[name]; f != nil && len(x) == 1 {
		return number{f(x[0]), name == "int" || name == "abs" && integers}, nil
	}
	f := ofTwo[name]
	if f == nil || len(x) != 2 {
		return number{}, errArithmetic
	}
	v := f(x[0], x[1])
	whole := v == math.Trunc(v)
	if name == "/" && integers && !whole {
		return number{}, fmt.Errorf("%g/%g is rounded down in Python 2 but not in Python 3, and Abaqus has used both; "+
			"write %[1]g./%[2]g or int(%[1]g./%[2]g)", x[0], x[1])
	}
	return number{v, integers && whole}, nil
}
