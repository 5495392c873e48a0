package files

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Imported is what an import did.
type Imported struct {
	New, Drafts, Unchanged int
	Conflicts              int // among the drafts
	First                  model.Ref
	Refused                []workspace.Problem
}

func (i Imported) String() string {
	return fmt.Sprintf("%d new, %d as drafts of known documents, %d unchanged, %d refused", i.New, i.Drafts, i.Unchanged, len(i.Refused))
}

// ImportOptions say how files are imported.
type ImportOptions struct {
	// Replace takes each file whole. Otherwise a file that was made from an earlier version brings only what was changed in it.
	Replace  bool
	Progress work.Progress
}

// Import reads files, folders and archives as one step. A file that cannot be read is refused, and the others still go in.
func Import(ctx context.Context, w *workspace.Workspace, paths []string, options ImportOptions) (Imported, error) {
	sources, closeAll, err := find(paths)
	defer closeAll()
	if err != nil {
		return Imported{}, err
	}
	what := "Import " + filepath.Base(paths[0])
	if len(paths) > 1 {
		what += fmt.Sprintf(" and %d more", len(paths)-1)
	}
	in := importing{options: options, seen: map[model.Ref]seenFile{}}
	in.folder, _ = os.Getwd() // without one, relative paths just match no export
	err = w.Update(ctx, what, func(tx *workspace.Tx) error {
		tx.KeepUnlinked()
		done := 0
		if in.known, err = readKnownAddresses(tx); err != nil {
			return err
		}
		release := tx.Settings.Release()
		prepare := func(s source) (prepared, error) { return s.prepare(release, in.known), nil }
		return work.InBatches(ctx, batches(sources), prepare, func(_ source, file prepared) error {
			done++
			options.Progress.Report(done, len(sources))
			return in.importFile(tx, file)
		})
	})
	return in.result, err
}

// importing is an import under way.
type importing struct {
	options ImportOptions
	folder  string
	seen    map[model.Ref]seenFile
	known   knownAddresses
	result  Imported
}

type seenFile struct {
	name string
	hash int64
}

// prepared is a file that is ready to be stored, or the reason why it is not.
type prepared struct {
	seenFile
	content *workspace.Content
	title   string
	fault   error
}

func (in *importing) importFile(tx *workspace.Tx, file prepared) error {
	if file.fault != nil {
		return in.refuse(file, file.fault)
	}
	ref := file.content.Ref()
	key := ref
	key.ID = sipid.Key(ref.ID)
	if earlier, ok := in.seen[key]; ok && earlier.hash != file.hash {
		return in.refuse(file, fmt.Errorf("it is %s, as %s is; import it by itself to replace that one", ref, earlier.name))
	}
	in.seen[key] = file.seenFile
	displaced := in.displacedMaster(tx, file)
	arrival, err := in.store(tx, file)
	if err == nil && displaced != "" && arrival != workspace.ArrivedUnchanged {
		tx.Warn(fmt.Sprintf("%s takes the place of “%s”, since both belong at %s. Undo brings that one back.", file.name, displaced, ref))
	}
	if clash := (*workspace.ClashError)(nil); errors.As(err, &clash) {
		return in.refuse(file, fmt.Errorf("both the file and the draft of %s have changed %s; %s", ref, clash.Setting, replaceHint))
	}
	if errors.Is(err, workspace.ErrDeletedSince) {
		return in.refuse(file, fmt.Errorf("%w; %s", err, replaceHint))
	}
	in.result.count(ref, arrival)
	return err
}

// displacedMaster returns the title of the device configuration at a file's address, unless the file is known to be a version of it.
func (in *importing) displacedMaster(tx *workspace.Tx, file prepared) string {
	ref := file.content.Ref()
	if ref.Device == "" || in.known.byFileName[filepath.Base(file.name)] == ref {
		return ""
	}
	held, err := tx.Record(ref)
	if err != nil || held.Head == 0 || held.Name != "" && held.Name == file.title {
		return "" // storing the file meets any fault again
	}
	return held.Title()
}

const replaceHint = "import it as a replacement to take the file whole"

func (in *importing) store(tx *workspace.Tx, file prepared) (workspace.Arrival, error) {
	if in.options.Replace {
		return tx.Put(file.content)
	}
	if filepath.IsAbs(file.name) {
		return tx.Receive(file.content, filepath.Clean(file.name))
	}
	return tx.Receive(file.content, filepath.Join(in.folder, file.name))
}

func (in *importing) refuse(file prepared, why error) error {
	in.result.Refused = append(in.result.Refused, refusal(file.name, why))
	return nil
}

func (i *Imported) count(ref model.Ref, arrival workspace.Arrival) {
	switch arrival {
	case workspace.ArrivedUnchanged:
		i.Unchanged++
	case workspace.ArrivedNew:
		i.New++
	case workspace.ArrivedAsDraft:
		i.Drafts++
	case workspace.ArrivedInConflict:
		i.Drafts++
		i.Conflicts++
	}
	if i.First == (model.Ref{}) {
		i.First = ref
	}
}
