package host

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/protocol"
)

const (
	pathVariable    = "CHASSIS_PLUGIN_PATH"
	commandVariable = "CHASSIS_COMMAND"
	commandName     = "chassis"

	// builtinPath stands for this program among the paths of plugins.
	builtinPath = "built-in"
)

// installed lists the plugins in the order that settles a name which two offer.
func installed() (paths []string) {
	if protocol.HasBuiltin.Load() {
		paths = append(paths, builtinPath)
	}
	folders := filepath.SplitList(os.Getenv(pathVariable))
	self, command := ownPath(), installedCommand()
	for _, program := range []string{self, command} {
		if program != "" {
			folders = append(folders, filepath.Join(filepath.Dir(program), "..", "libexec", "chassis"))
		}
	}
	for _, folder := range folders {
		absolute, err := filepath.Abs(folder)
		if folder == "" || err != nil { // Unlike in PATH, an empty entry is not the current folder.
			continue
		}
		entries, _ := os.ReadDir(absolute) // As in PATH, a folder need not exist.
		for _, entry := range entries {
			if path := filepath.Join(absolute, entry.Name()); isPlugin(path) && path != self && !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	if command != "" && !slices.Contains(paths, command) {
		paths = append(paths, command) // It is the plugin of its built-in targets.
	}
	return paths
}

// ownPath is this program's real path, or empty.
func ownPath() string {
	self, _ := os.Executable()
	self, _ = filepath.EvalSymlinks(self)
	return self
}

// installedCommand is the real path of the chassis command whose targets another program shares,
// or empty. The command itself has none, so that two installations never mix.
func installedCommand() string {
	self := ownPath()
	if filepath.Base(self) == commandName {
		return ""
	}
	path, err := exec.LookPath(cmp.Or(os.Getenv(commandVariable), commandName))
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil || path == self {
		return ""
	}
	return path
}

// isPlugin takes descriptions and executables, but not the libraries and
// workers that may lie beside them, which have other extensions.
func isPlugin(path string) bool {
	info, err := os.Stat(path)
	name := strings.ToLower(filepath.Base(path))
	if err != nil || !info.Mode().IsRegular() || strings.HasPrefix(name, ".") {
		return false
	}
	beside := slices.Contains([]string{".so", ".dylib", ".py", ".jl"}, filepath.Ext(name)) || strings.Contains(name, ".so.")
	return describe.IsDescription(path) || info.Mode()&0o111 != 0 && !beside
}

// isNamed reports whether a plugin's file is called after a target.
func isNamed(path, target string) bool {
	name := filepath.Base(path)
	if describe.IsDescription(name) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return strings.TrimPrefix(name, "chassis-plugin-") == target
}

// candidates orders the installed plugins for a target: the built-in one, those
// called after the target, and the rest.
func candidates(target string) []string {
	var first, rest []string
	for _, path := range installed() {
		if path == builtinPath || isNamed(path, target) {
			first = append(first, path)
		} else {
			rest = append(rest, path)
		}
	}
	return append(first, rest...)
}
