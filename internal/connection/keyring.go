package connection

import (
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/zalando/go-keyring"
)

const keyringService = "mcadmin"

// entrySize is the most that one entry holds. Windows takes 2,560 bytes, and macOS about 3,000 with the account's name.
const entrySize = 2000

// parts stands in the account's entry for a longer secret, which is kept in entries of its own.
// Each secret has a new name for them, so that it replaces the one before in a single step.
type parts struct {
	name  string
	count int
}

const partsHeading = "mcadmin-parts "

func parseParts(entry string) (p parts, ok bool) {
	_, err := fmt.Sscanf(entry, partsHeading+"%s %d", &p.name, &p.count)
	if err != nil {
		return parts{}, false
	}
	return p, true
}

func (p parts) String() string { return fmt.Sprintf(partsHeading+"%s %d", p.name, p.count) }

func (p parts) account(i int) string { return fmt.Sprintf("part %d of %s", i+1, p.name) }

func (p parts) read() (string, error) {
	var encoded strings.Builder
	for i := range p.count {
		part, err := keyring.Get(keyringService, p.account(i))
		if err != nil {
			return "", err
		}
		encoded.WriteString(part)
	}
	secret, err := base64.StdEncoding.DecodeString(encoded.String())
	return string(secret), err
}

func (p parts) delete() error {
	var faults []error
	for i := range p.count {
		if err := keyring.Delete(keyringService, p.account(i)); !errors.Is(err, keyring.ErrNotFound) {
			faults = append(faults, err)
		}
	}
	return errors.Join(faults...)
}

// readKeyring returns keyring.ErrNotFound where the account has no secret.
func readKeyring(account string) (string, error) {
	for previous := ""; ; {
		entry, err := keyring.Get(keyringService, account)
		stored, split := parseParts(entry)
		if err != nil || !split {
			return entry, err
		}
		secret, err := stored.read()
		if err == nil || entry == previous {
			return secret, err
		}
		previous = entry // another program may have replaced the parts while they were read
	}
}

// writeKeyring leaves the earlier secret in place if it fails.
func writeKeyring(account, secret string) error {
	before, err := keyring.Get(keyringService, account)
	if err != nil && !errors.Is(err, keyring.ErrNotFound) {
		return err
	}
	entry := secret
	var written parts
	if _, ambiguous := parseParts(secret); ambiguous || len(secret) > entrySize {
		written.name = rand.Text()
		for part := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, []byte(secret)), entrySize) {
			if err := keyring.Set(keyringService, written.account(written.count), string(part)); err != nil {
				return errors.Join(err, written.delete())
			}
			written.count++
		}
		entry = written.String()
	}
	if err := keyring.Set(keyringService, account, entry); err != nil {
		return errors.Join(err, written.delete())
	}
	replaced, _ := parseParts(before)
	_ = replaced.delete() // the new secret is kept, whatever becomes of the old one's parts
	return nil
}

func deleteFromKeyring(account string) error {
	entry, err := keyring.Get(keyringService, account)
	if errors.Is(err, keyring.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	stored, _ := parseParts(entry)
	if err := stored.delete(); err != nil {
		return err
	}
	return keyring.Delete(keyringService, account)
}
