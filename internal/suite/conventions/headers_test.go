package conventions_test

import (
	"go/ast"
	"go/token"
	"testing"
)

// hidesStatement reports whether the header of an if or a switch has an effect that outlasts it, where a reader does not
// look for one. A header may declare what it tests, or keep the error of one call.
func hidesStatement(node ast.Node) bool {
	var header ast.Stmt
	switch s := node.(type) {
	case *ast.IfStmt:
		header = s.Init
	case *ast.SwitchStmt:
		header = s.Init
	case *ast.TypeSwitchStmt:
		header = s.Init
	}
	assignment, ok := header.(*ast.AssignStmt)
	if !ok {
		return header != nil
	}
	last, _ := assignment.Lhs[len(assignment.Lhs)-1].(*ast.Ident)
	keepsError := len(assignment.Rhs) == 1 && last != nil && last.Name == "err"
	return assignment.Tok != token.DEFINE && !keepsError
}

func TestHeadersHideNoStatement(t *testing.T) {
	wantVerdicts(t, hidesStatement, map[string]bool{
		"if x > 0 {}":                    false,
		"if x := f(); x > 0 {}":          false,
		"if x, err = f(); err != nil {}": false,
		"if x = f(); x > 0 {}":           true,
		"if n++; n > 3 {}":               true,
		"if a {} else if f(); b {}":      true,
		"switch s.x += 1; {}":            true,
	})
	for _, s := range sources(t) {
		for _, place := range s.where(hidesStatement) {
			t.Errorf("%s: the header hides a statement; give that a line of its own", place)
		}
	}
}
