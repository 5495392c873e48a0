package workspace

import (
	"context"

	"mcadmin/model"
)

// LocalKind is the kind of the documents that are the team's own and never go to a server.
// They have history and undo like any other, but are in no list and no index.
const LocalKind model.Kind = "team"

func (r Record) isLocal() bool { return r.Ref.Kind == LocalKind }

func localRef(name string) model.Ref { return model.Ref{Kind: LocalKind, ID: name} }

// Local returns the XML of a local document, or nil.
func (w *Workspace) Local(ctx context.Context, name string) ([]byte, error) {
	r, err := w.Record(ctx, localRef(name))
	if err != nil {
		return nil, err
	}
	return w.Bytes(ctx, r.Head)
}

// Local is [Workspace.Local], with the action's changes so far.
func (tx *Tx) Local(name string) ([]byte, error) {
	r, err := tx.Record(localRef(name))
	if err != nil {
		return nil, err
	}
	return tx.Bytes(r.Head)
}

// SetLocal stores the XML of a local document, or for nil removes it.
func (tx *Tx) SetLocal(name string, data []byte) error {
	r, err := tx.Record(localRef(name))
	if err != nil {
		return err
	}
	var head Version
	if data != nil {
		if head, err = tx.storeUnlessKnown(&Content{data: data, packed: pack(data)}, r.Head); err != nil {
			return err
		}
	}
	return tx.moveHead(r, head, nil)
}
