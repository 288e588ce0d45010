package main

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// writeFile replaces the file at path in one step, so that no reader and no
// crash meets half of it. A link stays a link, and a file keeps its permissions.
func writeFile(path string, data []byte) error {
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() { // Such as /dev/stdout, which must not be replaced.
		return atPath(path, os.WriteFile(path, data, 0o666))
	}
	temp, final, err := createBeside(path)
	if err != nil {
		return atPath(path, err)
	}
	_, err = temp.Write(data)
	if err == nil && statErr == nil {
		err = temp.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = temp.Sync()
	}
	if closeErr := temp.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(temp.Name(), final)
	}
	if err != nil {
		return errors.Join(atPath(path, err), os.Remove(temp.Name()))
	}
	return nil
}

// createBeside makes a temporary file in the folder of the file that path leads to.
func createBeside(path string) (temp *os.File, final string, err error) {
	if final, err = filepath.EvalSymlinks(path); err != nil {
		final = path
	}
	temp, err = os.OpenFile(filepath.Join(filepath.Dir(final), ".chassis-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return temp, final, err
}

// checkOutput finds out before a long run whether its results can go to path.
func checkOutput(path string, inputs []string) error {
	old, err := os.Stat(path)
	switch {
	case path == "-":
		return nil
	case path == "":
		return usagef("-o needs the name of a file")
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return atPath(path, err)
	case err == nil && old.IsDir():
		return usagef("-o %s: this is a folder, not a file", path)
	case err == nil && !old.Mode().IsRegular():
		return nil
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, old) {
			return usagef("-o %s would overwrite an input", path)
		}
	}
	temp, _, err := createBeside(path)
	if err != nil {
		return atPath(path, err)
	}
	return errors.Join(temp.Close(), os.Remove(temp.Name()))
}
