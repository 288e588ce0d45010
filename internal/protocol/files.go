package protocol

import (
	"errors"
	"io/fs"
)

// Files reads the files at the root of one part of a plugin.
func Files(root fs.FS, part int) ([]*File, error) {
	if root == nil {
		return nil, errors.New("its Plugin has no HCL")
	}
	entries, err := fs.ReadDir(root, ".")
	if err != nil {
		return nil, err
	}
	var files []*File
	for _, entry := range entries {
		if entry.IsDir() {
			continue
		}
		text, err := fs.ReadFile(root, entry.Name())
		if err != nil {
			return nil, err
		}
		files = append(files, &File{Name: entry.Name(), Text: text, Part: uint32(part)})
	}
	return files, nil
}
