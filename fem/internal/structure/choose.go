package structure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suggest"
	"github.com/lamina/lamina/internal/tally"
)

// chooser picks formulations, and keeps count of the faces that a named one fits.
type chooser struct {
	*builder
	catalogue []shell.Family
	chosen    map[[2]int]*shell.Formulation // by section and shape
	built     map[recipe]*shell.Formulation
	requests  []*request
	requestOf map[int]*request // by section
}

type recipe struct {
	shape   mesh.Shape
	element model.Element
	section *material.Section // nil for the default family, which suits any
}

// request is one naming of an element, by the options or by a section.
type request struct {
	name    string
	section int // −1 for the options
	family  *shell.Family
	fits    bool
	misfits []string
}

// formulation returns the formulation for a cell, or nil after an error.
func (c *chooser) formulation(section int, shape mesh.Shape, cell int32) *shell.Formulation {
	key := [2]int{section, int(shape)}
	f, known := c.chosen[key]
	if !known {
		f = c.choose(section, shape, cell)
		c.chosen[key] = f
	}
	return f
}

func (c *chooser) choose(section int, shape mesh.Shape, cell int32) *shell.Formulation {
	given, family := &c.Model.Sections[section], &c.catalogue[0]
	if !slices.Contains(family.Shapes, shape) {
		c.errs.Addf(c.CellOrigin(cell), "%s is a %v, for which there is no element; mesh at order 1 or 2, or with complete triangles at order 3",
			c.CellName(cell), shape)
		return nil
	}
	for i, name := range []string{given.Element.Name, c.Family} {
		if name == "" {
			continue
		}
		switch r := c.request(name, []int{section, -1}[i]); {
		case r.family == nil:
		case slices.Contains(r.family.Shapes, shape):
			family, r.fits = r.family, true
		case !slices.Contains(r.misfits, shape.String()):
			r.misfits = append(r.misfits, shape.String())
		}
	}
	if c.Sections[section] == nil {
		family = &c.catalogue[0]
	} else if err := shell.CheckConstants(cmp.Or(c.Family, given.Element.Name, shell.Default), given.Element); err != nil {
		c.errs.Addf(given.Origin, "%v", err)
	}
	how := recipe{shape: shape}
	if family.Name != shell.Default {
		how.element, how.section = given.Element, c.Sections[section]
		how.element.Name = family.Name
	}
	if c.built[how] == nil {
		f, err := family.New(shape, c.Sections[section])
		if err != nil {
			c.errs.Addf(given.Origin, "the element %s %v", family.Name, err)
			return nil
		}
		c.built[how] = f
	}
	if !family.Nonlinear {
		c.Linear = family.Name
	}
	if caution := cmp.Or(c.built[how].Caution, family.Caution); caution != "" {
		c.Warn(diag.Errorf(diag.Position{}, "the element %s %s", family.Name, caution))
	}
	return c.built[how]
}

// report says which named elements are unknown, and which faces they do not fit.
func (c *chooser) report() {
	var names []string
	for _, f := range c.catalogue {
		names = append(names, f.Name)
	}
	var warnings tally.Warnings
	defer warnings.Give(c.Warn)
	for _, r := range c.requests {
		at := diag.Position{File: c.Origin.File}
		if r.section >= 0 {
			at = c.Model.Sections[r.section].Origin
		}
		switch misfits := strings.Join(r.misfits, " and "); {
		case r.family == nil:
			c.errs.Addf(at, "there is no element %q; %s", r.name, suggest.Remedy(r.name, names))
		case !r.fits:
			c.errs.Addf(at, "the element %s is for %s, and the faces are %s; remesh, or choose another",
				r.family.Name, strings.Trim(fmt.Sprintf("%v", r.family.Shapes), "[]"), misfits)
		case misfits != "":
			warnings.Addf(at, "the element %s does not fit the %s faces; they keep their default", r.family.Name, misfits)
		}
	}
}

func (c *chooser) request(name string, section int) *request {
	if r := c.requestOf[section]; r != nil {
		return r
	}
	r := &request{name: name, section: section}
	if i := slices.IndexFunc(c.catalogue, func(f shell.Family) bool { return strings.EqualFold(f.Name, name) }); i >= 0 {
		r.family = &c.catalogue[i]
	}
	c.requests = append(c.requests, r)
	c.requestOf[section] = r
	return r
}
