package connection

import (
	"context"
	"errors"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// ConfirmSignIn asks the configuration server for one document, to learn whether it takes the password or token.
// The document need not exist.
func ConfirmSignIn(ctx context.Context, settings workspace.Settings) error {
	servers, err := Open(settings, nil)
	if err != nil {
		return err
	}
	defer servers.Close()
	service := model.Ref{Kind: model.KindService}
	_, err = servers.CMS.Get(ctx, service.Selector(settings.Get(workspace.PathKey(service.Kind))), "")
	if errors.Is(err, xcapclient.ErrNotFound) {
		return nil
	}
	return err
}

// RefusesPassword reports whether an error is a server's refusal of the password. Repeating such a request can lock the account.
func RefusesPassword(settings workspace.Settings, err error) bool {
	return settings.Get(workspace.KeyAuth) == AuthDigest && errors.Is(err, xcapclient.ErrUnauthorized)
}

// NeedsSignIn reports whether an error says that the user is not signed in, or that the server does not take their sign-in.
func NeedsSignIn(err error) bool {
	return errors.Is(err, ErrSignedOut) || errors.Is(err, xcapclient.ErrUnauthorized)
}
