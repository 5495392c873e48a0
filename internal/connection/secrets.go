package connection

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"

	"github.com/zalando/go-keyring"

	"mcadmin/internal/workspace"
	"mcadmin/xcapclient"
)

// KeyringError reports that the system's keyring is missing, locked or failing.
// From [Remember], [SignIn] and [SignOut] it means that the result holds only until the program ends.
type KeyringError struct{ Err error }

func (e *KeyringError) Error() string { return "the system's keyring cannot be used: " + e.Err.Error() }

// Unwrap returns the keyring's own error.
func (e *KeyringError) Unwrap() error { return e.Err }

// unkept holds the secrets that the keyring did not take. The others are read afresh, since another program may replace them.
var unkept sync.Map

// account names a secret by everywhere that it would be sent, so that changing an address never takes it along.
type account string

func accountOf(settings workspace.Settings) account {
	var values []string
	for _, key := range []workspace.Key{
		workspace.KeyAuth, workspace.KeyUser, workspace.KeyCMS, workspace.KeyGMS, workspace.KeyIssuer, workspace.KeyTokenURL,
	} {
		values = append(values, settings.Get(key))
	}
	return account(strings.TrimSpace(strings.Join(values, " ")))
}

// Remember keeps a password or token. After a [KeyringError] it is kept for this run alone.
func Remember(ctx context.Context, settings workspace.Settings, secret string) error {
	a := accountOf(settings)
	unlock, err := a.Lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	return a.keep(secret)
}

// SignOut forgets the secret. After a [KeyringError] it is not known whether the keyring has one.
func SignOut(ctx context.Context, settings workspace.Settings) error {
	a := accountOf(settings)
	unlock, err := a.Lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	unkept.Delete(a)
	err = deleteFromKeyring(string(a))
	if err == nil {
		return nil
	}
	if _, unreadable := a.recall(); unreadable == nil {
		return fmt.Errorf("the keyring did not let go of the secret: %w", err)
	}
	return &KeyringError{err}
}

func (a account) keep(secret string) error {
	if err := writeKeyring(string(a), secret); err != nil {
		unkept.Store(a, secret)
		return &KeyringError{err}
	}
	unkept.Delete(a)
	return nil
}

// recall returns ErrSignedOut if it has no secret to give, with a KeyringError where that is the reason.
func (a account) recall() (string, error) {
	if kept, ok := unkept.Load(a); ok {
		secret, _ := kept.(string)
		return secret, nil
	}
	secret, err := readKeyring(string(a))
	switch {
	case err != nil && !errors.Is(err, keyring.ErrNotFound):
		return "", fmt.Errorf("%w; %w", ErrSignedOut, &KeyringError{err})
	case secret == "":
		return "", ErrSignedOut
	}
	return secret, nil
}

func (a account) token() (token xcapclient.Token, err error) {
	secret, err := a.recall()
	if err == nil && json.Unmarshal([]byte(secret), &token) != nil {
		err = ErrSignedOut
	}
	return token, err
}

func encodeToken(token xcapclient.Token) string {
	data, _ := json.Marshal(token) // plain strings and a time
	return string(data)
}

// Load and Save, with Lock, make an account the store of a token that the window and the command line share.
func (a account) Load() (xcapclient.Token, error) {
	token, err := a.token()
	switch {
	case errors.As(err, new(*KeyringError)):
		return xcapclient.Token{}, nil // the token in use may still be the newest
	case err != nil:
		return token, fmt.Errorf("%w: %w", xcapclient.ErrUnauthorized, err)
	}
	return token, nil
}

func (a account) Save(token xcapclient.Token) {
	_, known := unkept.Load(a)
	if err := a.keep(encodeToken(token)); err != nil && !known {
		slog.Warn("the renewed sign-in lasts only until mcadmin ends", "cause", err)
	}
}
