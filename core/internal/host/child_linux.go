package host

import "syscall"

// The signal also ends a program that hangs before it calls sdk.Serve.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
}
