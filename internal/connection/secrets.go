package connection

import (
	"errors"
	"strings"
	"sync"

	"github.com/zalando/go-keyring"

	"mcadmin/internal/workspace"
)

const keyringService = "mcadmin"

// thisRun holds the secrets by account, for as long as the program runs.
var thisRun sync.Map

// account names a secret by everywhere that it would be sent, so that changing an address never takes it along.
func account(settings workspace.Settings) string {
	var parts []string
	for _, key := range []workspace.Key{workspace.KeyAuth, workspace.KeyUser, workspace.KeyCMS, workspace.KeyGMS, workspace.KeyIssuer, workspace.KeyTokenURL} {
		parts = append(parts, settings.Get(key))
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}

// Remember keeps a password or token. It reports whether a keyring keeps it beyond this run.
func Remember(settings workspace.Settings, secret string) (lasting bool) {
	thisRun.Store(account(settings), secret)
	return keyring.Set(keyringService, account(settings), secret) == nil
}

func recall(settings workspace.Settings) string {
	if kept, ok := thisRun.Load(account(settings)); ok {
		secret, _ := kept.(string)
		return secret
	}
	secret, _ := keyring.Get(keyringService, account(settings)) // without a keyring there is none
	return secret
}

// SignOut forgets the secret.
func SignOut(settings workspace.Settings) error {
	thisRun.Delete(account(settings))
	if err := keyring.Delete(keyringService, account(settings)); err != nil && recall(settings) != "" {
		return errors.Join(errors.New("the keyring did not let go of the secret"), err)
	}
	return nil
}
