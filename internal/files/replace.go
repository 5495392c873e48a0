package files

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
)

// errHeld is all that can be said, since Windows gives the same error for both causes.
var errHeld = errors.New("the file is open in another program, or is read-only; close it there, or choose another name")

// replace gives a finished file its name. Its errors leave out the passing name, which means nothing to the user.
func replace(part, path string) error {
	err := os.Rename(part, path)
	if runtime.GOOS == "windows" && errors.Is(err, fs.ErrPermission) && isRegular(path) {
		return errHeld
	}
	return errors.Unwrap(err)
}
