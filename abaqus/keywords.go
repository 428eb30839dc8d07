package abaqus

import "strings"

// stage says when a keyword's cards run. Each stage may use whatever the earlier ones define.
type stage int

const (
	structureStage stage = iota // dealt with before any card runs
	parameterStage
	nodeStage
	elementStage
	setStage
	definitionStage // things with names, which count only if they are used
	propertyStage
	constraintStage
	historyStage
)

// place says where a keyword may stand.
type place int

const (
	anywhere   place = iota
	inModel          // before the end of the first step, which is as far as CalculiX looks
	inMaterial       // after a *MATERIAL
	inStep
)

// keyword is a row of the keyword table. It is honoured if it has a reader or belongs to the
// structure, refused if it has a reason, and otherwise ignored.
type keyword struct {
	name       string
	stage      stage
	place      place
	read       func(*card)
	parameters string // those that are honoured, separated by commas
	passed     string // those that are ignored; any other is refused
	reason     string // what a refused keyword needs
}

const (
	sectionParameters = "ELSET, MATERIAL, COMPOSITE, SYMMETRIC, ORIENTATION, OFFSET, NODAL THICKNESS, DENSITY, POISSON, " +
		"FORMULATION, ALPHA, THICKNESS POINTS, FILTER DISPLACEMENT, FILTER ROTATION, PLY RESULTS"
	sectionPassed         = "SECTION INTEGRATION, CONTROLS, LAYUP, ZERO"
	distributedParameters = "OP, AMPLITUDE, TIME DELAY, FOLLOWER, CONSTANT RESULTANT, ORIENTATION, ON"
	fileParameters        = "OUTPUT, GLOBAL, TIME POINTS"
	filePassed            = "NSET, ELSET, FREQUENCY, FREQUENCYF, POSITION, DIRECTIONS, VARIABLE, MODE, " +
		"LAST MODE, SECTION FORCES, LAST ITERATIONS, CONTACT ELEMENTS, EXTERIOR"
	printParameters = "TOTALS, GLOBAL, FREQUENCY, TIME POINTS"
	printPassed     = "FREQUENCYF, SUMMARY, MODE, LAST MODE"
)

// keywords is the one table of what a deck may hold. The manual's table is made from it.
var keywords = join([]keyword{
	{name: "INCLUDE", parameters: "INPUT"},
	{name: "PART", parameters: "NAME"},
	{name: "END PART"},
	{name: "ASSEMBLY", parameters: "NAME"},
	{name: "END ASSEMBLY"},
	{name: "INSTANCE", parameters: "NAME, PART"},
	{name: "END INSTANCE"},
	{"PARAMETER", parameterStage, anywhere, readParameter, "", "", ""},

	{"NODE", nodeStage, inModel, readNode, "NSET, SYSTEM, INPUT", "", ""},
	{"SYSTEM", nodeStage, inModel, readSystem, "", "", ""},
	{"NGEN", nodeStage, inModel, readNgen, "NSET, LINE, SYSTEM", "", ""},
	{"NFILL", nodeStage, inModel, readNfill, "NSET, BIAS", "", ""},
	{"ELEMENT", elementStage, inModel, readElement, "TYPE, ELSET, INPUT", "", ""},
	{"ELGEN", elementStage, inModel, readElgen, "ELSET", "", ""},
	{"NSET", setStage, anywhere, readNset, "NSET, GENERATE, INSTANCE, ELSET, UNSORTED, INTERNAL", "", ""},
	{"ELSET", setStage, anywhere, readElset, "ELSET, GENERATE, INSTANCE, UNSORTED, INTERNAL", "", ""},

	{"HEADING", definitionStage, anywhere, readHeading, "", "", ""},
	{"SURFACE", definitionStage, anywhere, readSurface, "NAME, TYPE, INTERNAL", "TRIM", ""},
	{"ORIENTATION", definitionStage, anywhere, readOrientation, "NAME, SYSTEM, DEFINITION", "", ""},
	{"TRANSFORM", definitionStage, inModel, readTransform, "NSET, TYPE", "", ""},
	{"AMPLITUDE", definitionStage, anywhere, readAmplitude,
		"NAME, DEFINITION, TIME, VALUE, INPUT, FIXED INTERVAL, BEGIN, SCALEX, SCALEY, SHIFTX, SHIFTY", "SMOOTH", ""},
	{"TIME POINTS", definitionStage, anywhere, readTimePoints, "NAME, TIME, GENERATE, INPUT", "", ""},
	{"MATERIAL", definitionStage, inModel, readMaterial, "NAME", "", ""},
	{"ELASTIC", definitionStage, inMaterial, readElastic, "TYPE, LAW", "MODULI", ""},
	{"HYPERELASTIC", definitionStage, inMaterial, readHyperelastic, "NEO HOOKE", "MODULI", ""},
	{"DENSITY", definitionStage, inMaterial, readDensity, "", "", ""},
	{"EXPANSION", definitionStage, inMaterial, readExpansion, "TYPE, ZERO", "", ""},
	{"FAIL STRESS", definitionStage, inMaterial, readFailStress, "", "", ""},
	{"DAMAGE INITIATION", definitionStage, inMaterial, readDamageInitiation, "CRITERION, ALPHA", "", ""},

	{"SHELL SECTION", propertyStage, inModel, readShellSection, sectionParameters, sectionPassed, ""},
	{"SHELL GENERAL SECTION", propertyStage, inModel, readGeneralSection, sectionParameters + ", THICKNESS", sectionPassed, ""},
	{"TRANSVERSE SHEAR STIFFNESS", propertyStage, inModel, readTransverseShear, "", "", ""},
	{"NODAL THICKNESS", propertyStage, inModel, readNodalThickness, "GENERATE, INPUT", "", ""},
	{"NORMAL", propertyStage, inModel, readNormal, "TYPE", "", ""},
	{"DIRECTOR", propertyStage, inModel, readDirector, "", "", ""},
	{"THICKNESS", propertyStage, inModel, readThickness, "", "", ""},
	{"MASS", propertyStage, inModel, readMass, "ELSET, TYPE", "ALPHA, COMPOSITE", ""},
	{"ROTARY INERTIA", propertyStage, inModel, readRotaryInertia, "ELSET, ORIENTATION", "ALPHA, COMPOSITE", ""},
	{"RIGID BODY", propertyStage, inModel, readRigidBody, "REF NODE, ROT NODE, NSET, ELSET, TIE NSET, PIN NSET", "", ""},
	{"INITIAL CONDITIONS", constraintStage, inModel, readInitialConditions, "TYPE, INPUT", "", ""},

	{"EQUATION", constraintStage, inModel, readEquation, "INPUT", "", ""},
	{"MPC", constraintStage, inModel, readMPC, "INPUT", "", ""},
	{"COUPLING", constraintStage, inModel, readCoupling, "CONSTRAINT NAME, REF NODE, SURFACE, ORIENTATION", "", ""},
	{"KINEMATIC", constraintStage, inModel, readKinematic, "", "", ""},
	{"DISTRIBUTING", constraintStage, inModel, readDistributing, "WEIGHTING METHOD, COUPLING, ROTATIONAL COUPLING", "", ""},
	{"KINEMATIC COUPLING", constraintStage, inModel, readKinematicCoupling, "REF NODE, ORIENTATION", "", ""},
	{"DISTRIBUTING COUPLING", constraintStage, inModel, readDistributingCoupling, "ELSET", "", ""},
	{"TIE", constraintStage, inModel, readTie, "NAME, POSITION TOLERANCE, TIED NSET, ADJUST, NO ROTATION, NO THICKNESS, TYPE",
		"NO TEMPERATURE, NO PORE", ""},

	{"STEP", historyStage, anywhere, readStep, "NAME, NLGEOM, PERTURBATION, INC, AMPLITUDE, PRELOAD",
		"UNSYMM, SOLVER, EXTRAPOLATION, CONVERT SDI, INCF", ""},
	{"END STEP", historyStage, inStep, readEndStep, "", "", ""},
	{"STATIC", historyStage, inStep, readStatic, "RIKS, DIRECT", "SOLVER", ""},
	{"BUCKLE", historyStage, inStep, readBuckle, "EIGENSOLVER", "SOLVER", ""},
	{"FREQUENCY", historyStage, inStep, readFrequency, "EIGENSOLVER, NORMALIZATION, SIM", "SOLVER, STORAGE, ACOUSTIC COUPLING", ""},
	{"NO ANALYSIS", historyStage, inStep, readNoAnalysis, "", "", ""},
	{"IMPERFECTION", historyStage, anywhere, readImperfection, "FILE, STEP, INC, NSET, INPUT", "", ""},
	{"BOUNDARY", historyStage, anywhere, readBoundary, "OP, AMPLITUDE, TIME DELAY, FIXED, TYPE, LOAD CASE", "", ""},
	{"CLOAD", historyStage, inStep, readCload, "OP, AMPLITUDE, TIME DELAY, FOLLOWER", "", ""},
	{"DLOAD", historyStage, inStep, readDistributed, distributedParameters, "", ""},
	{"DSLOAD", historyStage, inStep, readDistributed, distributedParameters, "", ""},
	{"TEMPERATURE", historyStage, inStep, readTemperature, "OP, AMPLITUDE, TIME DELAY, INPUT", "", ""},
	{"NODE FILE", historyStage, inStep, readNodeFile, fileParameters, filePassed, ""},
	{"NODE OUTPUT", historyStage, inStep, readNodeFile, fileParameters, filePassed, ""},
	{"EL FILE", historyStage, inStep, readElementFile, fileParameters, filePassed, ""},
	{"ELEMENT OUTPUT", historyStage, inStep, readElementFile, fileParameters, filePassed, ""},
	{"NODE PRINT", historyStage, inStep, readNodePrint, "NSET, " + printParameters, "POSITION, " + printPassed, ""},
	{"EL PRINT", historyStage, inStep, readElementPrint, "ELSET, POSITION, " + printParameters, printPassed, ""},
	{"OUTPUT", historyStage, anywhere, readOutput, "FIELD, HISTORY, OP, TIME POINTS, NUMBER INTERVAL, TIME INTERVAL, TIME MARKS",
		"VARIABLE, FREQUENCY, FREQUENCYF, MODE LIST, NAME, SENSOR, DIAGNOSTICS", ""},

	{name: "RESTART", stage: historyStage, passed: "WRITE, FREQUENCY, OVERLAY, NUMBER INTERVAL, TIME MARKS"},
},
	listed(keyword{stage: historyStage}, "PREPRINT, ENERGY OUTPUT, ENERGY PRINT, ENERGY FILE, CONTACT OUTPUT, CONTACT PRINT, "+
		"CONTACT FILE, SECTION PRINT, SECTION FILE, MODAL OUTPUT, MODAL PRINT, MODAL FILE, FILE FORMAT, PRINT, MONITOR, "+
		"CONTROLS, SOLVER CONTROLS, SECTION CONTROLS, HOURGLASS STIFFNESS, PHYSICAL CONSTANTS, UNIT SYSTEM, "+
		"CONDUCTIVITY, SPECIFIC HEAT, LATENT HEAT, ELECTRICAL CONDUCTIVITY, DAMPING, FAIL STRAIN, "+
		"SURFACE INTERACTION, SURFACE BEHAVIOR, FRICTION"),
	listed(keyword{stage: definitionStage, place: inMaterial, reason: "a material that is not elastic"},
		"PLASTIC, DEFORMATION PLASTICITY, CYCLIC HARDENING, RATE DEPENDENT, POTENTIAL, CREEP, VISCOELASTIC, "+
			"DAMAGE EVOLUTION, DAMAGE STABILIZATION, CONCRETE, CONCRETE DAMAGED PLASTICITY, DRUCKER PRAGER, MOHR COULOMB, MULLINS EFFECT"),
	listed(keyword{stage: definitionStage, place: inMaterial, reason: "another material law than Hooke's or neo-Hooke"},
		"HYPERFOAM, HYPOELASTIC, ANISOTROPIC HYPERELASTIC, NO COMPRESSION, NO TENSION, UNIAXIAL TEST DATA, BIAXIAL TEST DATA, PLANAR TEST DATA"),
	listed(keyword{stage: definitionStage, place: inMaterial, reason: "user code"},
		"USER MATERIAL, DEPVAR, USER DEFINED FIELD, USER OUTPUT VARIABLES, CHARACTERISTIC LENGTH"),
	listed(keyword{stage: propertyStage, reason: "user code"}, "USER ELEMENT, UEL PROPERTY"),
	listed(keyword{stage: propertyStage, reason: "elements other than shells"},
		"SOLID SECTION, BEAM SECTION, BEAM GENERAL SECTION, MEMBRANE SECTION, SURFACE SECTION, COHESIVE SECTION, GASKET SECTION, "+
			"FLUID SECTION, CONNECTOR SECTION, CONNECTOR BEHAVIOR, SPRING, DASHPOT, GAP, REBAR LAYER, FOUNDATION, "+
			"EMBEDDED ELEMENT, SHELL TO SOLID COUPLING, FASTENER, PRE-TENSION SECTION"),
	listed(keyword{stage: propertyStage, reason: "contact"},
		"CONTACT, CONTACT PAIR, CONTACT INCLUSIONS, CONTACT PROPERTY ASSIGNMENT, CONTACT CONTROLS, CONTACT INTERFERENCE, CLEARANCE"),
	listed(keyword{stage: propertyStage, reason: "properties or loads that are given as fields"},
		"DISTRIBUTION, DISTRIBUTION TABLE, NONSTRUCTURAL MASS, FIELD"),
	listed(keyword{stage: nodeStage, reason: "copying or mapping the mesh"}, "NCOPY, NMAP, ELCOPY"),
	listed(keyword{stage: historyStage, reason: "dynamics"},
		"DYNAMIC, MODAL DYNAMIC, STEADY STATE DYNAMICS, RANDOM RESPONSE, RESPONSE SPECTRUM, COMPLEX FREQUENCY, MODAL DAMPING, "+
			"BASE MOTION, BULK VISCOSITY, FIXED MASS SCALING, VARIABLE MASS SCALING, VISCO, INERTIA RELIEF"),
	listed(keyword{stage: historyStage, reason: "heat flow or another field problem"},
		"HEAT TRANSFER, COUPLED TEMPERATURE-DISPLACEMENT, UNCOUPLED TEMPERATURE-DISPLACEMENT, CFLUX, DFLUX, DSFLUX, FILM, SFILM, "+
			"RADIATE, SRADIATE, VIEWFACTOR, ELECTROMAGNETICS, CFD"),
	listed(keyword{stage: historyStage, reason: "a model that changes, or is part of another"},
		"MODEL CHANGE, LOAD CASE, END LOAD CASE, SUBMODEL, SUBSTRUCTURE GENERATE, IMPORT, CYCLIC SYMMETRY MODEL, SENSITIVITY"),
)

// listed makes rows that differ only in name.
func listed(row keyword, names string) (rows []keyword) {
	for _, row.name = range split(names) {
		rows = append(rows, row)
	}
	return rows
}

// split cuts a list of the table at its commas.
func split(list string) []string {
	if list == "" {
		return nil
	}
	return strings.Split(list, ", ")
}

// index is the keyword table, prepared for looking names up.
type index struct {
	rows  []keyword
	names vocabulary
	known []vocabulary // the parameters of each row
}

func join(groups ...[]keyword) (x index) {
	var names []string
	for _, group := range groups {
		for _, k := range group {
			x.rows = append(x.rows, k)
			names = append(names, k.name)
			x.known = append(x.known, words(append(split(k.parameters), split(k.passed)...)...))
		}
	}
	x.names = words(names...)
	return x
}
