package files

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Write makes or replaces a file, which only its owner can read. A failure leaves what was there, and a link is replaced, not followed.
// The content is on the disk before it takes the name, so a power cut leaves the old file or the new one. A workspace is never replaced.
func Write(path string, write func(io.Writer) error) error {
	if isDatabase(path) {
		return fmt.Errorf("%s is a workspace or another database, and has been left as it is; choose another name", path)
	}
	part, err := os.CreateTemp(filepath.Dir(path), ".mcadmin-*")
	if err != nil {
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	buffered := bufio.NewWriterSize(part, 32<<10)
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if err == nil {
		err = part.Sync()
	}
	if err = errors.Join(err, part.Close()); err == nil {
		err = replace(part.Name(), path)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("%s: %w", path, err), os.Remove(part.Name()))
	}
	return nil
}

// WriteBytes is [Write] for content that is at hand.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(file io.Writer) error {
		_, err := file.Write(data)
		return err
	})
}
