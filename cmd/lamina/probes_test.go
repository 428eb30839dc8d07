package main

import (
	"regexp"
	"strings"
	"testing"
)

// The strip's outer face is folded up and pulled along itself by 2 per width. By statics it has N11 = 2 (along z),
// and the inner face Q1 = 2.
func TestReportGivesEachSideOfAProbe(t *testing.T) {
	withStrip(t, "3, 2, 0, 0", "3, 1, 0, 1", "6, 2, 1, 0", "6, 1, 1, 1",
		"*STEP", "*NSET, NSET=fold\n2\n*NSET, NSET=tip\n3\n*STEP", "*END STEP", "*NODE PRINT, NSET=fold\nU\n*NODE PRINT, NSET=tip\nU\n*END STEP")
	report := succeed(t, "solve", "strip.inp")
	for _, want := range []string{
		`shell +N11 +N22 +N12 +M11 +M22 +M12 +Q1 +Q2 +thickness change`,
		`#1 at \(1, 0, 0\) in element 1 +0 +0 +0 +\S+ +0 +0 +2 +0 +0`,
		`#1 at \(1, 0, 0\) in element 2 +2( +0){8}`,
		`#2 at \(1, 0, 1\) +2( +0){8}`,
	} {
		if !regexp.MustCompile(`(?mi)^  ` + want + `$`).MatchString(report) {
			t.Errorf("no line matches %s in:\n%s", want, report)
		}
	}
	for _, name := range []string{"fold", "tip"} {
		if strings.Count(strings.ToLower(report), " "+name) != 1 {
			t.Errorf("%s is not named just once in:\n%s", name, report)
		}
	}
}
