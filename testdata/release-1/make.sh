#!/usr/bin/env bash
# How this folder was made from fictitious.inp, papers.toml, steps.toml and strip.geo. Its argument is the first release's lamina.
set -euo pipefail
lamina=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Meshes. The second has shapes for which a deck needs Lamina's own types.
gmsh -v 1 -2 strip.geo -o "$scratch/strip.msh"
gmsh -v 1 -2 -order 3 -setnumber triangles 1 strip.geo -o "$scratch/cubic.msh"
"$lamina" convert "$scratch/strip.msh" strip.msh --encoding ascii
"$lamina" convert "$scratch/cubic.msh" cubic.inp
"$lamina" convert strip.msh strip-22.msh --msh-version 2.2
"$lamina" convert strip.msh strip.vtk --encoding ascii
"$lamina" convert papers.toml directors.vtu --encoding ascii
"$lamina" info strip.msh --json >strip.info

# Cases and decks. The user of init takes the # off the supports and loads.
"$lamina" example laminate
rm laminate.geo
"$lamina" init strip.msh init.toml
sed -i '/^# \[\[support/,$ s/^# //' init.toml
"$lamina" convert papers.toml papers.inp
"$lamina" convert steps.toml steps.inp

# Their answers.
for input in *.toml fictitious.inp papers.inp steps.inp; do
	"$lamina" solve -q "$input" --summary "$input.json" -o "$input.csv" --table history
done

# Results in each format.
"$lamina" solve -q papers.toml -o papers.pvd -o papers.msh -o papers.csv --table nodes
"$lamina" solve -q steps.toml -o steps.vtu -o steps.vtk
