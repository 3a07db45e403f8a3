// Package faults holds the evidence for the guarantee: the real binaries, under load, with things going wrong.
// docs/reliability.md says how to run it, and what it showed.
package faults
