package files

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Imported is what an import did.
type Imported struct {
	New, Drafts, Unchanged int
	First                  model.Ref
	Refused                []workspace.Problem
}

func (i Imported) String() string {
	return fmt.Sprintf("%d new, %d as drafts of known documents, %d unchanged, %d refused", i.New, i.Drafts, i.Unchanged, len(i.Refused))
}

// Import reads files, folders and archives as one step. A file that cannot be read is refused, and the others still go in.
func Import(ctx context.Context, w *workspace.Workspace, paths []string, progress work.Progress) (result Imported, err error) {
	sources, closeAll, err := find(paths)
	defer closeAll()
	if err != nil {
		return result, err
	}
	what := "Import " + filepath.Base(paths[0])
	if len(paths) > 1 {
		what += fmt.Sprintf(" and %d more", len(paths)-1)
	}
	err = w.Update(ctx, what, func(tx *workspace.Tx) error {
		type origin struct {
			name string
			hash int64
		}
		from, done := map[model.Ref]origin{}, 0
		for _, batch := range batches(sources) {
			contents, hashes, faults := make([]*workspace.Content, len(batch)), make([]int64, len(batch)), make([]error, len(batch))
			err := work.Each(ctx, len(batch), runtime.GOMAXPROCS(0), func(i int) error {
				contents[i], hashes[i], faults[i] = batch[i].prepare(tx.Settings.Release())
				return nil
			})
			for i := 0; err == nil && i < len(batch); i++ {
				if faults[i] == nil {
					if earlier, ok := from[contents[i].Ref()]; ok && earlier.hash != hashes[i] {
						faults[i] = fmt.Errorf("it is %s, as %s is; import it by itself to replace that one", contents[i].Ref(), earlier.name)
					}
				}
				if faults[i] != nil {
					result.Refused = append(result.Refused, refusal(batch[i].name, faults[i]))
					continue
				}
				from[contents[i].Ref()] = origin{batch[i].name, hashes[i]}
				err = result.put(tx, contents[i])
			}
			done += len(batch)
			if err != nil {
				return err
			}
			progress.Report(done, len(sources))
		}
		return nil
	})
	return result, err
}

func (i *Imported) put(tx *workspace.Tx, content *workspace.Content) error {
	old, changed, err := tx.Put(content)
	switch {
	case !changed:
		i.Unchanged++
	case old.State == workspace.Gone:
		i.New++
	default:
		i.Drafts++
	}
	if i.First == (model.Ref{}) {
		i.First = content.Ref()
	}
	return err
}

func (s source) prepare(release model.Release) (*workspace.Content, int64, error) {
	doc, err := s.parse(release)
	if err != nil {
		return nil, 0, err
	}
	ref, err := doc.Ref()
	if doc.Kind() == model.KindOther {
		if findings := doc.Check(model.Ref{}); len(findings) > 0 {
			return nil, 0, &model.SyntaxError{Line: findings[0].Line, Cause: findings[0].Message}
		}
		ref, err = model.Ref{Kind: model.KindOther, ID: otherPrefix + url.PathEscape(filepath.Base(s.name))}, nil
	}
	if err != nil {
		return nil, 0, err
	}
	return workspace.Prepare(ref, doc), workspace.Hash(string(doc.Bytes())), nil
}

// otherPrefix is where a file of no known kind is kept, since nothing in it says where it belongs.
const otherPrefix = "other/global/"

// Name returns a file name for a document that is legal everywhere. No two documents share one, even where case is ignored.
func Name(ref model.Ref) string {
	identity := strings.Trim(ref.ID+" "+ref.Device, " ")
	if ref.Kind == model.KindOther {
		identity = strings.TrimSuffix(strings.TrimPrefix(identity, otherPrefix), ".xml")
	}
	plain := strings.TrimPrefix(identity, "sip:")
	safe := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' || strings.ContainsRune("@.+-", r) {
			return r
		}
		return '_'
	}, strings.ToLower(plain))
	parts := []string{string(ref.Kind)}
	if identity != "" {
		parts = append(parts, safe[:min(len(safe), 100)])
		if safe != plain || plain == identity || len(safe) > 100 {
			parts = append(parts, strconv.FormatInt(workspace.Hash(ref.String())%(1<<46), 36))
		}
	}
	if strings.Contains(ref.Kind.Info().Path, "{index}") {
		parts = append(parts, strconv.Itoa(ref.Index))
	}
	return strings.Join(parts, "_") + ".xml"
}

// Export writes documents into a folder as they are now, one file each, and returns how many.
func Export(ctx context.Context, w *workspace.Workspace, dir string, entries []workspace.Entry, progress work.Progress) (written int, err error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return 0, err
	}
	for i, entry := range entries {
		data, err := w.Bytes(ctx, entry.Head)
		if err == nil && data != nil {
			written++
			err = Write(filepath.Join(dir, Name(entry.Ref)), func(file io.Writer) error { _, err := file.Write(data); return err })
		}
		if err != nil {
			return written, err
		}
		progress.Report(i+1, len(entries))
	}
	return written, nil
}

// Write makes or replaces a file, which only its owner can read. A failure leaves what was there, and a link is replaced, not followed.
func Write(path string, write func(io.Writer) error) error {
	part, err := os.CreateTemp(filepath.Dir(path), ".mcadmin-*")
	if err != nil {
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	buffered := bufio.NewWriterSize(part, 32<<10)
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if err = errors.Join(err, part.Close()); err == nil {
		err = os.Rename(part.Name(), path)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("%s: %w", path, err), os.Remove(part.Name()))
	}
	return nil
}
