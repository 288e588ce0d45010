package sdk

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"golang.org/x/sys/unix"

	"github.com/chassis-fp/chassis/internal/protocol"
)

// Serve runs the plugin until its host has finished or died, and then ends the
// process and its children. It never returns.
func Serve(p Plugin) {
	if os.Getenv(protocol.Handshake.MagicCookieKey) != protocol.Handshake.MagicCookieValue {
		fmt.Fprintf(os.Stderr, "This is a plugin. Use it through Chassis:\n  chassis --plugin %s -e 'sqrt(x + 1) - sqrt(x)'\n", os.Args[0])
		os.Exit(2)
	}
	for _, name := range protocol.UnusedVariables { // A wrapper or an older host can pass them on.
		_ = os.Unsetenv(name)
	}
	// A process serves one call at a time, and allocates little but columns.
	runtime.GOMAXPROCS(1)
	debug.SetGCPercent(400)
	protocol.TuneBuffers()
	followHost()

	stderr := os.Stderr
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig:  protocol.Handshake,
		VersionedPlugins: protocol.Versions(newServer(p, sync.OnceFunc(func() { redirect(stderr) }))),
		GRPCServer:       protocol.NewServer,
		Logger:           hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: stderr}),
	})
	os.Exit(0)
}

// redirect sends all output straight to standard error once the handshake is
// over. go-plugin would send it through gRPC, and a crash would lose its end.
func redirect(stderr *os.File) {
	os.Stdout, os.Stderr = stderr, stderr
	_ = unix.Dup2(unix.Stderr, unix.Stdout) // At worst, what C prints is dropped.
}

// followHost ends the process group when standard input closes. The host holds
// its other end, so that happens however the host dies.
func followHost() {
	ended := make(chan os.Signal, 1)
	signal.Notify(ended, syscall.SIGTERM)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		ended <- syscall.SIGTERM
	}()
	go func() {
		<-ended
		if folder := os.Getenv(plugin.EnvUnixSocketDir); folder != "" {
			sockets, _ := filepath.Glob(filepath.Join(folder, "plugin[0-9]*"))
			for _, path := range append(sockets, folder) {
				_ = os.Remove(path)
			}
		}
		_ = unix.Kill(0, unix.SIGKILL) // The host made this group for the plugin.
		os.Exit(1)
	}()
}
