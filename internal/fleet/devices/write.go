package devices

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mcadmin/internal/files"
	"mcadmin/internal/fleet"
)

// FileName returns the name under which the item is written.
func (i Item) FileName() string { return files.Name(i.Ref) }

// Write puts the bundle's documents into a folder, a file each. It leaves other documents there as they are, and adds a note that names them.
func (b *Bundle) Write(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	var written []string
	for _, item := range b.Items {
		if err := files.WriteBytes(filepath.Join(dir, item.FileName()), item.XML); err != nil {
			return err
		}
		written = append(written, item.FileName())
	}
	present, err := os.ReadDir(dir)
	var strangers []string
	for _, file := range present {
		if strings.EqualFold(filepath.Ext(file.Name()), ".xml") && !slices.Contains(written, file.Name()) {
			strangers = append(strangers, file.Name())
		}
	}
	if strangers != nil {
		b.Notes = append(b.Notes, fmt.Sprintf("The folder also holds files that are not of this bundle: %s.", fleet.NameFew(strangers)))
	}
	return err
}
