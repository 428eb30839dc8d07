package conventions_test

import (
	"go/ast"
	"go/token"
	"slices"
	"testing"
)

// A new kind goes at the end of its list, so whatever depends on their order would take it for something that it is not.
func TestKindsAreNotOrdered(t *testing.T) {
	constants := constantsOf(t, "Kind", "LoadKind", "Curve")
	isKind := func(e ast.Expr) bool {
		if conversion, ok := e.(*ast.CallExpr); ok && len(conversion.Args) == 1 && named(conversion.Fun, "int") {
			e = conversion.Args[0]
		}
		x, name := selects(e)
		return x == "model" && slices.Contains(constants, name) || name == "Kind" || name == "Curve"
	}
	orders := func(node ast.Node) bool {
		switch e := node.(type) {
		case *ast.BinaryExpr:
			return slices.Contains([]token.Token{token.LSS, token.LEQ, token.GTR, token.GEQ}, e.Op) && (isKind(e.X) || isKind(e.Y))
		case *ast.CallExpr:
			return named(e.Fun, "min", "max") && slices.ContainsFunc(e.Args, isKind)
		}
		return false
	}
	wantVerdicts(t, orders, map[string]bool{
		"_ = s.Kind == model.Static":    false,
		"_ = dof <= model.UZ":           false,
		"_ = v.Kind() > reflect.Array":  false,
		"_ = k <= model.ArcLength":      true,
		"_ = n > int(model.Gravity)":    true,
		"_ = a.Amplitude.Curve > other": true,
		"_ = max(curve, model.Table)":   true,
	})
	for _, s := range sources(t) {
		if s.folder() == "fem/model" {
			continue
		}
		for _, place := range s.where(orders) {
			t.Errorf("%s: a kind has no order; ask it what it is like, with a method in fem/model", place)
		}
	}
}

func named(e ast.Expr, names ...string) bool {
	plain, ok := e.(*ast.Ident)
	return ok && slices.Contains(names, plain.Name)
}

// constantsOf returns the names in the model's lists of constants of some types.
func constantsOf(t *testing.T, types ...string) (names []string) {
	for _, s := range sources(t) {
		for _, declaration := range s.Decls {
			list, ok := declaration.(*ast.GenDecl)
			if s.folder() != "fem/model" || !ok || list.Tok != token.CONST || !named(list.Specs[0].(*ast.ValueSpec).Type, types...) {
				continue
			}
			for _, constant := range list.Specs {
				names = append(names, constant.(*ast.ValueSpec).Names[0].Name)
			}
		}
	}
	return names
}
