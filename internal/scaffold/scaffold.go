// Package scaffold writes a new plugin's module.
package scaffold

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"text/template"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
)

const sdkModule = "github.com/chassis-fp/chassis"

//go:embed template
var templates embed.FS

var validName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`)

// Plan is a plugin that has yet to be written.
type Plan struct {
	Name   string // Of the module, the executable and the target.
	Prefix string // Of its names in C.

	folder string
	files  map[string][]byte
}

// New plans a plugin in a folder, which gives it its name. It builds against the
// clone of Chassis at a path, or if that is empty, the one that this code came from.
func New(folder, clone string) (*Plan, error) {
	p := &Plan{Name: filepath.Base(folder), folder: folder, files: map[string][]byte{}}
	p.Prefix = strings.ReplaceAll(p.Name, "-", "_")
	if !validName.MatchString(p.Name) || module.CheckImportPath(p.Name) != nil {
		return nil, fmt.Errorf("%q cannot name a plugin: start with a letter, and use letters, digits, - and _", p.Name)
	}
	if entries, err := os.ReadDir(folder); len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s already exists", folder)
	}
	_, self, _, _ := runtime.Caller(0)
	if clone == "" && !filepath.IsAbs(self) {
		return nil, errors.New("this build does not know where its source is; give --sdk the path of a clone of Chassis")
	}
	clone = cmp.Or(clone, filepath.Join(self, "..", "..", ".."))
	if err := p.planModule(clone); err != nil {
		return nil, fmt.Errorf("%s is not a clone of Chassis (%w); give --sdk the path of one", clone, err)
	}
	for _, t := range template.Must(template.ParseFS(templates, "template/*")).Templates() {
		var text bytes.Buffer
		if err := t.Execute(&text, p); err != nil {
			return nil, err
		}
		p.files[strings.Replace(strings.TrimSuffix(t.Name(), ".tmpl"), "NAME", p.Name, 1)] = text.Bytes()
	}
	return p, nil
}

// planModule takes the clone's requirements and checksums, so that the plugin
// builds with no `go mod tidy` first.
func (p *Plan) planModule(clone string) error {
	clone, err := filepath.Abs(clone)
	if err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join(clone, "go.mod"))
	if err != nil {
		return errors.New("it has no go.mod")
	}
	theirs, err := modfile.Parse("go.mod", text, nil)
	if err != nil {
		return err
	}
	if theirs.Module == nil || theirs.Go == nil || theirs.Module.Mod.Path != sdkModule {
		return errors.New("it is another module")
	}
	if p.files["go.sum"], err = os.ReadFile(filepath.Join(clone, "go.sum")); err != nil {
		return err
	}

	ours := &modfile.File{}
	if err := errors.Join(ours.AddModuleStmt("example.com/"+p.Name), ours.AddGoStmt(theirs.Go.Version)); err != nil {
		return err
	}
	requires := []*modfile.Require{{Mod: module.Version{Path: sdkModule, Version: "v0.0.0"}}}
	for _, r := range theirs.Require {
		requires = append(requires, &modfile.Require{Mod: r.Mod, Indirect: true})
	}
	ours.SetRequireSeparateIndirect(requires)
	if err := ours.AddReplace(sdkModule, "", clone, ""); err != nil {
		return err
	}
	ours.Cleanup()
	p.files["go.mod"], err = ours.Format()
	return err
}

// Write makes the folder and its files.
func (p *Plan) Write() error {
	if err := os.MkdirAll(p.folder, 0o777); err != nil {
		return err
	}
	for name, text := range p.files {
		if err := os.WriteFile(filepath.Join(p.folder, name), text, 0o666); err != nil {
			return err
		}
	}
	return nil
}
