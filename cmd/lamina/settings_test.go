package main

import (
	"strings"
	"testing"

	"github.com/lamina/lamina/formats"
)

// Formats that share a setting share its flag, so they must agree on what the flag is.
func TestEverySettingIsAFlag(t *testing.T) {
	help := strings.Join(strings.Fields(succeed(t, "help", "convert")), " ")
	first := map[string]formats.Setting{}
	for _, format := range formats.All() {
		for _, s := range format.Settings {
			if !strings.Contains(help, " --"+s.Name+" ") || !strings.Contains(help, strings.ReplaceAll(s.Usage, "`", "")) {
				t.Errorf("the help lacks the setting %s of %s, or its usage", s.Name, format.Name)
			}
			if other, shared := first[s.Name]; shared && other.Reading != s.Reading {
				t.Errorf("the formats differ on whether %s is for reading", s.Name)
			}
			first[s.Name] = s
		}
	}
	for _, name := range helpOrder {
		if first[name].Name == "" {
			t.Errorf("no format has the setting %s", name)
		}
	}
}
