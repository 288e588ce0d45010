// Package atomicfile writes files that are never seen half written.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
)

// Write replaces the file at path in one step, so that no reader and no
// crash meets half of it. A link stays a link, and a file keeps its permissions.
func Write(path string, data []byte) error {
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() { // Such as /dev/stdout, which must not be replaced.
		return os.WriteFile(path, data, 0o666)
	}
	temp, final, err := createBeside(path)
	if err != nil {
		return err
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
		return errors.Join(err, os.Remove(temp.Name()))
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

// Check finds out whether Write could put a new file at path.
func Check(path string) error {
	temp, _, err := createBeside(path)
	if err != nil {
		return err
	}
	return errors.Join(temp.Close(), os.Remove(temp.Name()))
}
