package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

// sources says which files under a folder a scan takes.
type sources struct {
	exclude []string
	tests   bool
}

var (
	// These folders hold other people's code, or what was built.
	foreignFolder = regexp.MustCompile(`^(?:\..+|node_modules|vendor|third_party|site-packages|venv|__pycache__)$`)
	// Tests spell out naive formulas on purpose, as their reference.
	testPath = regexp.MustCompile(`(?:^|/)(?:tests?|testdata|__tests__)/|(?:^|/)test_[^/]*$|(?:_test|_tests|Test|Tests|\.test|\.spec)\.\w+$`)
)

// list gives the source files under some paths, each once. A file that is named itself is always taken.
func (s sources) list(paths []string, found *survey) (files []string, err error) {
	for _, pattern := range s.exclude {
		if _, err := filepath.Match(pattern, ""); err != nil {
			return nil, usagef("--exclude %s: %w", diag.Quote(pattern), err)
		}
	}
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case errors.Is(err, fs.ErrNotExist):
			return nil, usageError{atPath(path, err)}
		case err != nil:
			return nil, atPath(path, err)
		case info.IsDir():
			files = append(files, s.under(path, found)...)
		case !core.IsSource(path):
			return nil, usagef("%s: its name does not show a language that can be read", diag.Printable(path))
		default:
			files = append(files, filepath.Clean(path))
		}
	}
	slices.Sort(files)
	if files = slices.Compact(files); len(files)+found.TestFiles+len(found.Errors) == 0 {
		return nil, usagef("there is no source file in %s", diag.Printable(strings.Join(paths, ", ")))
	}
	return files, nil
}

// under follows no link to a folder, but for the root itself.
func (s sources) under(root string, found *survey) (files []string) {
	_ = fs.WalkDir(os.DirFS(root), ".", func(inner string, entry fs.DirEntry, err error) error { // It gives no error of its own.
		path := filepath.Join(root, inner)
		excluded := inner != "." && slices.ContainsFunc(s.exclude, func(pattern string) bool {
			return slices.ContainsFunc([]string{filepath.Base(path), inner, path}, func(name string) bool {
				matches, _ := filepath.Match(filepath.Clean(pattern), name)
				return matches
			})
		})
		switch {
		case err != nil:
			found.Errors = append(found.Errors, atPath(path, err).Error())
		case entry.IsDir() && (excluded || foreignFolder.MatchString(entry.Name()) && inner != "."):
			return fs.SkipDir
		case excluded || !core.IsSource(path) || !isFile(path):
		case !s.tests && testPath.MatchString(inner):
			found.TestFiles++
		default:
			files = append(files, path)
		}
		return nil
	})
	return files
}
