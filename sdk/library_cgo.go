//go:build cgo

package sdk

import "unsafe"

// Address finds a symbol, for C code that calls a function with another signature than Link's.
func (l *Library) Address(symbol string) (unsafe.Pointer, error) { return l.loaded.Address(symbol) }
