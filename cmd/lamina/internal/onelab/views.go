package onelab

import (
	"fmt"
	"path/filepath"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/near"
)

const viewsSuffix = "_views.msh"

// DropOldViews removes the views of earlier runs, which have the same names as the new ones.
const DropOldViews = `For laminaView In {PostProcessing.NbViews - 1 : 0 : -1}
  If (StrFind(View[laminaView].FileName, "` + viewsSuffix + `"))
    Delete View[laminaView];
  EndIf
EndFor
`

// ShowDisplacement hides every view but the newest displacement, and draws that as the deformed shape.
// It is a format that takes the frame and the magnification.
const ShowDisplacement = `laminaShown = 0;
For laminaView In {PostProcessing.NbViews - 1 : 0 : -1}
  View[laminaView].Visible = 0;
  If (!laminaShown && !StrCmp(View[laminaView].Name, "displacement"))
    laminaShown = 1;
    View[laminaView].Visible = 1;
    View[laminaView].VectorType = 5;
    View[laminaView].TimeStep = %d;
    View[laminaView].RangeType = 3; // the colours span this step alone
    View[laminaView].DisplacementFactor = %.3g;
  EndIf
EndFor
`

// drawnShare is how large a small displacement is drawn, as a part of the model's extent.
const drawnShare = 0.05

// Views is the result file that Gmsh is to load, and how it is to be drawn.
type Views struct {
	path          string
	frames        int
	shown         int     // the frame to draw: the last that is not a higher mode
	magnification float64 // at which its displacement shows well
}

// Add notes the file's next frame, given its largest displacement.
func (v *Views) Add(f *model.Frame, displacement float64) {
	v.frames++
	if f.Mode > 1 {
		return
	}
	v.shown = v.frames - 1
	v.magnification = 1
	if displacement > 0 && !f.Kind.Incremental() {
		v.magnification = drawnShare * near.Extent(f.Mesh.Points) / displacement
	}
}

// Show has Gmsh load the views in place of those of earlier runs, and draw the deformed shape.
func (v *Views) Show(gmsh *Client) {
	path, _ := filepath.Abs(v.path) // it was just written, so the working folder exists
	gmsh.Send(Script, DropOldViews)
	gmsh.Send(Merge, path)
	gmsh.Send(Script, fmt.Sprintf(ShowDisplacement, v.shown, v.magnification))
}
