package host

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/protocol"
)

const (
	// grace is how long a cancelled call may go on. If it ends in that time, its
	// process need not be started again.
	grace = 100 * time.Millisecond

	// A socket's path holds about 104 bytes, of which go-plugin takes up to 40.
	maxTempDir = 60
)

// executable is a plugin that can be started.
type executable struct {
	path    string // Absolute.
	builtin bool   // Whether it is this program.
	serves  string // The plain description whose library or worker it runs, if any.
}

func (e executable) String() string {
	switch {
	case e.serves != "":
		return "plugin " + e.serves
	case e.builtin:
		return "the built-in plugin"
	}
	return "plugin " + e.path
}

// process is a running plugin. It serves one caller at a time.
type process struct {
	executable
	child  *child
	client *plugin.Client
	rpc    protocol.PluginClient
	socket string // The private folder that holds it.
	linked bool
}

// start runs an executable and connects to it.
func start(ctx context.Context, e executable, patience time.Duration) (*process, error) {
	p := &process{executable: e, child: &child{cmd: exec.Command(e.path), exited: make(chan struct{})}}
	temp := os.TempDir()
	if info, err := os.Stat(temp); err != nil || !info.IsDir() || len(temp) > maxTempDir {
		temp = "/tmp"
	}
	running := make(chan struct{})
	p.client = plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  protocol.Handshake,
		VersionedPlugins: protocol.Versions(nil),
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		GRPCDialOptions:  protocol.DialOptions(),
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: temp},
		StartTimeout:     2 * patience, // Ours ends first.
		Logger:           hclog.NewNullLogger(),
		SkipHostEnv:      true,
		RunnerFunc: func(_ hclog.Logger, spec *exec.Cmd, socket string) (runner.Runner, error) {
			p.socket = socket
			p.child.cmd.Env = slices.Concat(inherited(), spec.Env, []string{protocol.BuiltinVariable + "="})
			if e.builtin {
				p.child.cmd.Env = append(p.child.cmd.Env, protocol.BuiltinVariable+"=1")
			}
			return announcing{p.child, running}, nil
		},
	})

	connected := make(chan error, 1)
	go func() { connected <- p.connect() }()
	timer := time.NewTimer(patience)
	defer timer.Stop()
	var err error
	select {
	case err = <-connected:
		if err == nil {
			return p, nil
		}
		return nil, p.fail("%s", p.refusal(err))
	case <-ctx.Done():
	case <-timer.C:
	}
	select {
	case <-running:
		_ = p.child.Kill(ctx) // That ends connect.
		<-connected
	case <-connected:
	}
	if err = p.fail("did not answer within %v", patience); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return nil, err
}

// inherited is our environment without go-plugin's variables, which were meant
// for another program. Any other PLUGIN_ variable may be a vendor's own.
func inherited() []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(protocol.HostVariables, name) || slices.Contains(protocol.UnusedVariables, name)
	})
}

// announcing says when its child can be killed.
type announcing struct {
	*child
	running chan struct{}
}

func (a announcing) Start(ctx context.Context) error {
	defer close(a.running)
	return a.child.Start(ctx)
}

// Kill lets a child that is about to exit do so, to learn its status.
func (a announcing) Kill(ctx context.Context) error {
	a.exits(grace)
	return a.child.Kill(ctx)
}

func (p *process) connect() (err error) {
	defer func() {
		// go-plugin panics at a handshake with a certificate that it did not ask for.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("it may be asking for TLS, which Chassis does not use: %v", cause)
		}
	}()
	connection, err := p.client.Client()
	if err != nil {
		return err
	}
	rpc, err := connection.Dispense(protocol.Name)
	p.rpc, _ = rpc.(protocol.PluginClient)
	return err
}

// refusal says why a handshake failed, in terms of what the plugin did.
func (p *process) refusal(err error) string {
	var unusable *fs.PathError
	if errors.As(err, &unusable) && unusable.Path == p.path {
		return "cannot be run: " + unusable.Err.Error() + "; the name of a description must end in .hcl"
	} else if p.child.ID() == "" {
		return "cannot be run: " + err.Error()
	}
	printed := p.child.stdout.lines()
	if len(printed) == 0 {
		p.child.exits(grace)
		return "ended before it answered" + p.ending()
	}
	if fields := strings.Split(printed[0], "|"); len(fields) >= 4 {
		version, unreadable := strconv.Atoi(fields[1])
		if unreadable == nil && version != protocol.Version {
			return fmt.Sprintf("speaks protocol version %d, and Chassis speaks version %d", version, protocol.Version)
		} else if unreadable == nil {
			return "failed its handshake: " + describeError(err)
		}
	}
	return "printed " + diag.Quote(printed[0]) + " instead of a handshake"
}

func (p *process) ending() string {
	if !p.child.exits(0) {
		return ""
	}
	return " (" + p.child.cmd.ProcessState.String() + ")"
}

func describeError(err error) string {
	lines := strings.Split(strings.TrimSpace(status.Convert(err).Message()), "\n")
	for i, line := range lines {
		lines[i] = diag.Printable(line)
	}
	return strings.Join(lines, "\n")
}

// call makes one call. After an error the process is gone, since nothing can
// interrupt C and nothing is known of a back end that has failed.
func (p *process) call(ctx context.Context, patience time.Duration, do func(context.Context) error) error {
	limited, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer time.AfterFunc(patience, cancel).Stop()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()

	switch err := do(limited); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		p.stop()
		return ctx.Err()
	case limited.Err() != nil:
		return p.fail("did not answer within %v", patience.Round(100*time.Millisecond))
	case status.Code(err) == codes.Unavailable && p.child.exits(time.Second):
		return breakdown{p.fail("crashed%s", p.ending())}
	case status.Code(err) == codes.Unknown && errors.As(err, new(interface{ GRPCStatus() *status.Status })): // The plugin's own words.
		return breakdown{p.fail("failed: %s", describeError(err))}
	default:
		return p.fail("failed: %s", describeError(err))
	}
}

// fail stops the process, and reports what it did with its standard error.
func (p *process) fail(format string, args ...any) error {
	p.stop()
	message := p.String() + " " + fmt.Sprintf(format, args...)
	if lines := p.child.stderr.lines(); len(lines) > 0 {
		message += "\nits standard error:\n  " + strings.Join(lines, "\n  ")
	}
	return errors.New(message)
}

// stop kills the process. A plugin keeps no state, and a polite request would
// have no deadline.
func (p *process) stop() {
	_ = p.child.Kill(context.Background())
	p.client.Kill()
	_ = os.RemoveAll(p.socket)
}
