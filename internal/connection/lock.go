package connection

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"mcadmin/internal/workspace"
)

// Lock keeps other programs from changing an account's secret. The system lets go if this one is killed.
// Where no lock file can be made, as in a read-only home, the work goes on without one.
func (a account) Lock(ctx context.Context) (unlock func(), err error) {
	dir := filepath.Join(workspace.DataDir(), "locks")
	_ = os.MkdirAll(dir, 0o700)
	lock := flock.New(filepath.Join(dir, fmt.Sprintf("%.8x", sha256.Sum256([]byte(a)))))
	if locked, _ := lock.TryLockContext(ctx, 20*time.Millisecond); !locked {
		return func() {}, ctx.Err()
	}
	return func() { _ = lock.Unlock() }, nil // closing the file unlocks it in any case
}
