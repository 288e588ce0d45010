// Package ir groups what the core computes on: the graph of programs (dag), and
// the ways to evaluate a formula short of its true value (interval, probe, tape).
//
// The table of operators is internal/expr/table.go, since the SDK reads it too.
// The tests here hold every part of every entry against true values.
package ir
