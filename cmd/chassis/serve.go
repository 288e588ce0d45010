package main

import (
	"errors"
	"fmt"
	"log"
	"net"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/cmd/chassis/internal/server"
	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

func init() { subcommands = append(subcommands, serveCommand) }

// serveFlags say where to serve, and what.
type serveFlags struct {
	address                 string
	targets, plugins, hosts []string
	jobs                    int
	timeout                 duration
}

// serveTimeout is enough to run every input of a binary32 argument.
const serveTimeout = 30 * time.Second

func serveCommand() *cobra.Command {
	s := serveFlags{timeout: duration(serveTimeout)}
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve a page to explore formulas in, and an HTTP API",
		Long: `Serve runs a web page on this machine, which needs no network. Paste a formula or
a function there, set its ranges, and compare programs and targets on plots. Under
it is an HTTP API that gives the command's JSON. It runs until it is interrupted.`,
		Example: `  chassis serve
  chassis serve --listen 127.0.0.1:9000 --target c --plugin acme.hcl`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return s.run(cmd) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&s.address, "listen", "127.0.0.1:8754", "the `HOST:PORT` to listen on; port 0 takes any that is free")
	flags.StringArrayVar(&s.targets, "target", nil, "offer the target with this `NAME` (default all that are installed)")
	flags.StringArrayVar(&s.plugins, "plugin", nil, "offer a target of the plugin or HCL file at this `PATH`")
	flags.StringArrayVar(&s.hosts, "allow-host", nil, "also answer to this host `NAME`")
	flags.IntVar(&s.jobs, "jobs", runtime.GOMAXPROCS(0), "work on `N` requests at once")
	flags.Var(&s.timeout, "timeout", "stop each request after this `DURATION`, with the best so far")
	completeWith(cmd, "target", func() []string { return targetNames(cmd.Context()) })
	return cmd
}

func (s *serveFlags) check() error {
	for _, host := range s.hosts {
		if net.ParseIP(host) == nil && (host == "" || strings.ContainsAny(host, ":/*[ ")) {
			return usagef("--allow-host %s: give one name or address alone, such as chassis.example.org", diag.Quote(host))
		}
	}
	_, port, _ := net.SplitHostPort(s.address)
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return usagef("--listen %s: expected a host and a port, such as 127.0.0.1:9000", diag.Quote(s.address))
	}
	switch {
	case s.jobs < 1:
		return usagef("--jobs must be at least 1")
	case s.timeout == 0:
		return usagef("--timeout must be above 0, so that no request can keep a core for ever")
	}
	return nil
}

func (s *serveFlags) run(cmd *cobra.Command) error {
	if err := s.check(); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", s.address)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("%s is in use, perhaps by another chassis serve; --listen chooses another port", s.address)
	} else if err != nil {
		return err
	}
	defer listener.Close()
	targets, err := server.OpenTargets(cmd.Context(), s.targets, s.plugins)
	if errors.Is(err, core.ErrOptions) {
		return usageError{err}
	} else if err != nil {
		return err
	}
	defer targets.Close()
	warn(targets.Broken...)

	at := *listener.Addr().(*net.TCPAddr)
	if !at.IP.IsLoopback() {
		warn(s.address + " is open to other machines, with no password and no encryption: anyone who reaches it can use this machine's time")
	}
	if at.IP.IsUnspecified() {
		at.IP = net.IPv4(127, 0, 0, 1)
	}
	if host, _, _ := net.SplitHostPort(s.address); host != "" {
		s.hosts = append(s.hosts, host)
	}
	tuneRuntime(s.jobs)
	fmt.Fprintf(cmd.OutOrStdout(), "Serving on http://%s/\n", &at)
	return server.New(server.Config{
		Targets: targets, Hosts: s.hosts, Jobs: s.jobs, Timeout: time.Duration(s.timeout),
		AddHeadings: addHeadings, Log: log.New(os.Stderr, "", log.LstdFlags),
	}).Serve(cmd.Context(), listener)
}
