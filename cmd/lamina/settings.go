package main

import (
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/lamina/lamina/formats"
)

// settings holds the choices that only some formats know, as formats.Options takes them.
type settings map[string]string

// helpOrder is the order of the settings' flags in the help. Those that it lacks follow it.
var helpOrder = []string{"encoding", "compression", "msh-version", "vtk-wedges", "table", "frd-output", "body"}

// offered returns the settings of the readers or else of the writers, each name once.
func offered(reading bool) (list []formats.Setting) {
	for _, format := range formats.All() {
		for _, s := range format.Settings {
			if !slices.ContainsFunc(list, func(listed formats.Setting) bool { return listed.Name == s.Name }) {
				list = append(list, s)
			}
		}
	}
	rank := func(s formats.Setting) int { return slices.Index(append(helpOrder, s.Name), s.Name) }
	slices.SortStableFunc(list, func(a, b formats.Setting) int { return rank(a) - rank(b) })
	return slices.DeleteFunc(list, func(s formats.Setting) bool { return s.Reading != reading })
}

// readFlags declares the settings of the readers.
func (s settings) readFlags(flags *pflag.FlagSet) { s.declare(flags, offered(true)) }

// writeFlags declares the settings of the writers.
func (s settings) writeFlags(flags *pflag.FlagSet) { s.declare(flags, offered(false)) }

// declare makes a flag of each setting. It is for the format that gets the value to judge it.
func (s settings) declare(flags *pflag.FlagSet, list []formats.Setting) {
	for _, setting := range list {
		if slices.Equal(setting.Choices, []string{"false", "true"}) {
			flags.BoolFunc(setting.Name, setting.Usage, func(value string) error {
				on, err := strconv.ParseBool(value)
				s[setting.Name] = strconv.FormatBool(on)
				return err
			})
			continue
		}
		flags.Func(setting.Name, setting.Usage, func(value string) error {
			s[setting.Name] = value
			return nil
		})
	}
}
