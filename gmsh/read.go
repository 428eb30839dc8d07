package gmsh

import (
	"bytes"
	"encoding/binary"
	"regexp"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/ids"
	"github.com/lamina/lamina/internal/limit"
	"github.com/lamina/lamina/internal/tally"
)

// version is one of the three layouts that files have had since 2.0.
type version int

const (
	version2 version = iota + 1
	version40
	version41
)

// reader gathers the sections of a file.
type reader struct {
	decoder
	version version

	hasElements bool // their section has come, even if empty

	mesh      mesh.Mesh
	nodeIndex ids.Map
	names     map[key]string // of physical groups
	entities  map[key]*entity
	ghosts    map[int]bool // tags of the entities that hold another partition's elements
	elements  []element    // one for each of the mesh's cells, until the copies are merged
	origins   []diag.Position
	pool      []int // spare room for the cells' nodes
	views     []view
	extras    extras
	budget    int64 // bytes that groups and fields may still take
	mostCells int64
	warnings  tally.Warnings
}

var binaryHeader = regexp.MustCompile(`(?m)^\$MeshFormat\s+\S+[ \t]+1\s`)

// Read reads an MSH file. An element that the file repeats for each of its groups becomes one cell,
// and the ghost elements of a partition are left out.
func Read(in *formats.Input) (*model.Model, error) {
	data, err := in.Bytes()
	if err == nil && !binaryHeader.Match(data[:min(len(data), 64<<10)]) {
		data, err = in.Text()
	}
	if err != nil {
		return nil, err
	}
	const cellSize = 128 // bytes, while the file is read
	room := limit.Expanded(in.StoredSize())
	r := &reader{
		budget: min(room, limit.Expanded(int64(len(data))/10)), mostCells: room / cellSize,
		names: map[key]string{}, entities: map[key]*entity{}, ghosts: map[int]bool{},
	}
	r.Data, r.path = data, in.Path
	defer r.warnings.Give(in.Warn)
	for !r.stopped && r.More() {
		r.section()
	}
	file := diag.Position{File: in.Path}
	switch {
	case len(r.errs) > 0:
	case len(r.mesh.Points) == 0 && len(r.views) > 0:
		r.errorf(file, "the file holds views but no mesh; save them with PostProcessing.SaveMesh = 1")
	case len(r.mesh.Points) == 0:
		r.errorf(file, "the file holds no nodes; mesh the geometry before saving it, as with gmsh -2")
	case !r.hasElements:
		r.errorf(file, "the file has no section $Elements; it is cut short")
	}
	if len(r.errs) > 0 {
		return nil, r.errs
	}
	tags := r.settleCells()
	r.settleFields(tags)
	r.applyExtras()
	if len(r.errs) > 0 {
		return nil, r.errs
	}
	m := r.mesh // a copy, so that the file's bytes can be freed
	return &model.Model{Title: r.extras.Title, Mesh: &m, CellOrigins: r.origins, Origin: file}, nil
}

func (r *reader) warnf(at diag.Position, format string, args ...any) {
	r.warnings.Addf(at, format, args...)
}

// section reads from a $Name to its $EndName.
func (r *reader) section() {
	at := r.here()
	word := r.Word()
	name, ok := strings.CutPrefix(string(word), "$")
	switch {
	case name == "NOD":
		r.stopf("MSH version 1 is not supported; save the mesh again with gmsh -format msh41")
		return
	case r.version == 0 && name != "MeshFormat" && name != "Comments":
		r.stopf("this is not a Gmsh mesh, which starts with $MeshFormat; export it from Gmsh as .msh")
		return
	case !ok || strings.HasPrefix(name, "End"):
		r.stopf("found %.40q between sections; remove it", word)
		return
	}
	start := r.Pos - len(word)
	r.Line()
	if name == extrasSection {
		r.readExtras(r.Data[:start], at)
	} else if !r.content(name) {
		r.skip(name, at)
	}
	r.More()
	if !bytes.HasPrefix(r.Rest(), []byte("$End")) { // Gmsh too lets the rest be misspelt
		r.unexpected("$End" + name)
	}
	r.Line()
}

// content reads the inside of a section, if it is of a known kind.
func (r *reader) content(name string) (known bool) {
	switch location := slices.Index(dataSections[:], name); {
	case name == "MeshFormat":
		r.header()
	case name == "PhysicalNames":
		r.physicalNames()
	case name == "Entities" && r.version != version2:
		r.entityList(false)
	case name == "PartitionedEntities" && r.version != version2:
		r.partitions()
	case (name == "Nodes" || name == "ParametricNodes") && r.version == version2:
		r.nodes2(name == "ParametricNodes")
	case name == "Nodes":
		r.nodes4()
	case name == "Elements" && r.version == version2:
		r.elements2()
	case name == "Elements":
		r.elements4()
	case location >= 0:
		r.view(mesh.Location(location))
	default:
		return false
	}
	return true
}

// skip moves to the end of a section that is of no use here.
func (r *reader) skip(name string, at diag.Position) {
	n := bytes.Index(r.Rest(), []byte("$End"+name))
	if n < 0 {
		r.errorf(at, "section $%.40s has no end; the file is cut short", name)
		r.stopped = true
		return
	}
	r.Pos += n
	if !slices.Contains([]string{"Comments", "GhostElements", "InterpolationScheme", "Parametrizations", extrasSection}, name) {
		r.warnf(at, "section $%.40s is ignored", name)
	}
}

func (r *reader) header() {
	number := r.textFloat()
	isBinary := r.textInt()
	width := r.textInt()
	switch {
	case 2 <= number && number < 3:
		r.version = version2
	case number == 4:
		r.version = version40
	case number == 4.1:
		r.version = version41
	default:
		r.stopf("MSH version %g is not supported; save the mesh again with gmsh -format msh41", number)
	}
	r.order, r.sizeWidth = nil, width
	if isBinary == 0 {
		return
	}
	if width != 8 && (width != 4 || r.version == version2) {
		r.stopf("binary data of size %d is not supported; save the mesh as text", width)
	}
	r.Line()
	switch string(r.take(4)) {
	case "\x01\x00\x00\x00":
		r.order = binary.LittleEndian
	case "\x00\x00\x00\x01":
		r.order = binary.BigEndian
	default:
		r.stopf("the binary data is damaged, as by a text editor; save the mesh again")
	}
}

func (r *reader) physicalNames() {
	for range r.count(r.textInt(), 3, "physical names") {
		group := key{r.textInt(), abs(r.textInt())}
		at, name := r.here(), r.name()
		switch {
		case r.stopped:
			return
		case group.Dimension < 0 || group.Dimension > 3:
			r.warnf(at, "physical name %q has dimension %d and is ignored; give it one from 0 to 3", name, group.Dimension)
		default:
			r.names[group] = name
		}
	}
}

// name reads the rest of a line as a name in quotes.
func (r *reader) name() string {
	line := r.Line()
	if r.binary() { // then nothing has decoded the file's text
		line, _ = (&formats.Input{Reader: bytes.NewReader(line)}).Text()
	}
	if first, last := bytes.IndexByte(line, '"'), bytes.LastIndexByte(line, '"'); first < last {
		line = line[first+1 : last]
	}
	return string(line)
}

func abs(n int) int { return max(n, -n) }
