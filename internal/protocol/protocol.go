// Package protocol is what the host and the SDK share: the messages, the
// handshake, and the conversion of batches.
package protocol

//go:generate protoc --go_out=. --go_opt=paths=source_relative --go-grpc_out=. --go-grpc_opt=paths=source_relative plugin.proto

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/experimental"
	"google.golang.org/grpc/mem"
)

const (
	// Version changes only with a change that an older host or plugin cannot ignore.
	Version = 1

	// Name is the service's name in go-plugin.
	Name = "target"

	// BuiltinVariable is set where a program starts itself as the built-in plugin.
	BuiltinVariable = "CHASSIS_PLUGIN_BUILTIN"

	// DefaultTarget is the built-in plugin's target for a user who names none.
	DefaultTarget = "c"

	// A call moves megabytes, and gRPC's defaults would stop it every 64 KiB.
	window, buffer = 64 << 20, 256 << 10
)

// Handshake tells a plugin that a host started it. It authenticates nobody.
var Handshake = plugin.HandshakeConfig{MagicCookieKey: "CHASSIS_PLUGIN", MagicCookieValue: "target"}

// The variables that go-plugin reads in a plugin's process.
var (
	// HostVariables are set by the host.
	HostVariables = []string{"PLUGIN_MIN_PORT", "PLUGIN_MAX_PORT", "PLUGIN_PROTOCOL_VERSIONS", plugin.EnvUnixSocketDir}

	// UnusedVariables switch on what the host does not speak.
	UnusedVariables = []string{"PLUGIN_CLIENT_CERT", "PLUGIN_MULTIPLEX_GRPC", plugin.EnvUnixSocketGroup}
)

// HasBuiltin is set in a program that honours BuiltinVariable.
var HasBuiltin atomic.Bool

// Versions lists what this release speaks. A host gives a nil server.
func Versions(server PluginServer) map[int]plugin.PluginSet {
	return map[int]plugin.PluginSet{Version: {Name: service{server: server}}}
}

// TuneBuffers must come before any other use of gRPC in a process. gRPC clears all of a buffer that it
// reuses, and has no size between 32 KiB and 1 MiB, where most of our messages are.
func TuneBuffers() {
	if pool, err := mem.NewBinaryTieredBufferPool(8, 12, 14, 15, 16, 17, 18, 19, 20, 21, 22); err == nil { // Else only time is lost.
		experimental.SetDefaultBufferPool(pool)
	}
}

// NewServer suits plugin.ServeConfig.GRPCServer.
func NewServer(options []grpc.ServerOption) *grpc.Server {
	return grpc.NewServer(append(options,
		grpc.MaxRecvMsgSize(math.MaxInt32), grpc.NumStreamWorkers(4),
		grpc.InitialWindowSize(window), grpc.InitialConnWindowSize(window),
		grpc.ReadBufferSize(buffer), grpc.WriteBufferSize(buffer))...)
}

// DialOptions suits plugin.ClientConfig.GRPCDialOptions.
func DialOptions() []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithInitialWindowSize(window), grpc.WithInitialConnWindowSize(window),
		grpc.WithReadBufferSize(buffer), grpc.WithWriteBufferSize(buffer), grpc.WithDisableRetry(),
	}
}

type service struct {
	plugin.NetRPCUnsupportedPlugin
	server PluginServer
}

func (s service) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	RegisterPluginServer(server, s.server)
	return nil
}

func (service) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewPluginClient(conn), nil
}
