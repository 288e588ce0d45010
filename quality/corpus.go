package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core"
)

const (
	chassis = "build/bin/chassis"
	plugins = "build/libexec/chassis"
)

var families = []string{"cancellation", "overflow", "angles", "probabilities", "geometry", "polynomials", "kernels", "programs"}

// A group is one family, compiled in one way.
type group struct {
	name, family string
	flags        []string
}

// groups has every family on c. The others reach what c leaves idle: its long
// double hides most overflow, and it has every function and no rough one.
func groups() (all []group) {
	for _, family := range families {
		all = append(all, group{family, family, nil})
	}
	return append(all,
		group{"overflow/portable", "overflow", []string{"--without", "binary80"}},
		group{"polynomials/arith-fma", "polynomials", []string{"--target", "arith-fma"}},
		group{"programs/arith", "programs", []string{"--target", "arith"}},
		group{"angles/vdt", "angles", []string{"--target", "vdt"}},
		group{"kernels/avx", "kernels", []string{"--target", "avx"}},
		group{"kernels/vdt", "kernels", []string{"--target", "vdt"}},
	)
}

func corpusFiles(families ...string) (paths []string) {
	for _, family := range families {
		paths = append(paths, "quality/corpus/"+family+".fpcore")
	}
	return paths
}

// A run is one use of the command.
type run struct {
	results []core.Result
	stderr  string
	state   *os.ProcessState
}

// compile runs the command with more in its environment. A formula that fails is
// a result like any other, but one that was not measured natively is an error.
func compile(env []string, args ...string) (run, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(chassis, append(args, "--format", "json")...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), env...), &stdout, &stderr
	err := cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1 || stdout.Len() == 0) {
		return run{}, fmt.Errorf("chassis %s: %w\n%s", strings.Join(args, " "), err, &stderr)
	}
	done := run{stderr: stderr.String(), state: cmd.ProcessState}
	for decoder := json.NewDecoder(&stdout); decoder.More(); {
		var r core.Result
		if err := decoder.Decode(&r); err != nil {
			return run{}, err
		}
		if r.Evaluation != "native" {
			return run{}, fmt.Errorf("the back end of %s is missing; see docs/targets.md", r.Target)
		}
		done.results = append(done.results, r)
	}
	return done, nil
}

// measureCorpus compiles every group.
func measureCorpus(seed int, env ...string) (rows []row, err error) {
	for _, g := range groups() {
		done, err := compile(env, append(append(corpusFiles(g.family), "--seed", strconv.Itoa(seed)), g.flags...)...)
		if err != nil {
			return nil, err
		}
		for _, r := range done.results {
			rows = append(rows, newRow(g.name, seed, r))
		}
	}
	return rows, nil
}
