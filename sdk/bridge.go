package sdk

import (
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/sdk/internal/bridge"
)

func init() {
	bridge.NewServer = func(plugin any) protocol.PluginServer { return newServer(plugin.(Plugin), func() {}) }
}
