// Package bridge is what package sdk shares with the packages below it, and must not export.
package bridge

import (
	"strings"

	"github.com/chassis-fp/chassis/internal/protocol"
)

// NewServer returns the server that sdk.Serve would run for an sdk.Plugin, to be
// called directly. Package sdk sets it.
var NewServer func(plugin any) protocol.PluginServer

// LibraryIsAbsent tells a library that is not there from one that is broken, by the
// loader's message, which is all that dlopen gives.
func LibraryIsAbsent(message string) bool {
	return strings.Contains(strings.ToLower(message), "no such file")
}
