package workspace

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"mcadmin/model"
	"mcadmin/model/geo"
)

// Key names a setting.
type Key string

// The settings. Each kind of document also has one, which [PathKey] returns.
const (
	KeyCMS         Key = "cms"
	KeyGMS         Key = "gms"
	KeyRelease     Key = "release"
	KeyReadOnly    Key = "read-only"
	KeyAuthor      Key = "author"
	KeyAuth        Key = "auth"
	KeyUser        Key = "user"
	KeyIssuer      Key = "oidc-issuer"
	KeyAuthURL     Key = "oidc-auth-url"
	KeyTokenURL    Key = "oidc-token-url"
	KeyClientID    Key = "oidc-client-id"
	KeyRedirect    Key = "oidc-redirect"
	KeyScopes      Key = "oidc-scopes"
	KeyTLSMax      Key = "tls-max"
	KeyCAFile      Key = "ca-file"
	KeyCertFile    Key = "cert-file"
	KeyKeyFile     Key = "key-file"
	KeyAllowHTTP   Key = "allow-http"
	KeyDirectory   Key = "directory-xui"
	KeyGroupXUI    Key = "group-xui"
	KeyTimeout     Key = "timeout"
	KeyParallel    Key = "parallel"
	KeyArcRadius   Key = "arc-radius"
	KeyArcSweep    Key = "arc-sweep"
	KeyTiles       Key = "tiles"
	KeyAttribution Key = "tiles-attribution"
)

// PathKey returns the setting that overrides a kind's path template.
func PathKey(kind model.Kind) Key { return Key("path-" + kind) }

// Setting describes one setting.
type Setting struct {
	Key         Key
	Label, Help string
	Default     string
	Choices     []model.Choice

	clean func(string) (string, error)
}

var yesOrNo = []model.Choice{{Value: "false", Label: "No"}, {Value: "true", Label: "Yes"}}

const defaultScopes = "openid offline_access" +
	" 3gpp:mc:ptt_config_management_service 3gpp:mc:ptt_group_management_service" +
	" 3gpp:mc:video_config_management_service 3gpp:mc:video_group_management_service" +
	" 3gpp:mc:data_config_management_service 3gpp:mc:data_group_management_service"

// AllSettings describes every setting.
var AllSettings = sync.OnceValue(func() []Setting {
	all := []Setting{
		{Key: KeyCMS, Label: "Configuration server", Help: "The XCAP root of the CMS, such as https://cms.example.org/xcap-root.", clean: cleanURL},
		{Key: KeyGMS, Label: "Group server", Help: "The XCAP root of the GMS. Leave it empty if it is the same.", clean: cleanURL},
		{Key: KeyAuth, Label: "Sign-in", Help: "How the server knows who you are.", Default: "none", Choices: []model.Choice{
			{Value: "none", Label: "None"}, {Value: "oidc", Label: "In the browser (OpenID Connect)"}, {Value: "digest", Label: "Name and password (Digest or Basic)"},
			{Value: "bearer", Label: "Access token"}, {Value: "asserted", Label: "Asserted identity"}}},
		{Key: KeyUser, Label: "User", Help: "The name that goes with the password, or the identity to assert."},
		{Key: KeyIssuer, Label: "Identity server", Help: "The OpenID Connect issuer, from which the two endpoints are discovered.", clean: cleanURL},
		{Key: KeyClientID, Label: "Client ID", Help: "The name under which mcadmin is registered there.", Default: "mcadmin"},
		{Key: KeyAuthURL, Label: "Sign-in page", Help: "The authorisation endpoint, for a server without discovery.", clean: cleanURL},
		{Key: KeyTokenURL, Label: "Token endpoint", Help: "The token endpoint, for a server without discovery.", clean: cleanURL},
		{Key: KeyRedirect, Label: "Return address", Help: "The loopback address registered for the client. Port 0 means any.", Default: "http://127.0.0.1:0/callback", clean: cleanURL},
		{Key: KeyScopes, Label: "Scopes", Help: "What is asked for, with spaces between. Leave out any that the identity server refuses.",
			Default: defaultScopes},
		{Key: KeyCAFile, Label: "Private authority", Help: "A PEM file of certificates to trust besides the system's.", clean: cleanFile},
		{Key: KeyCertFile, Label: "Client certificate", Help: "A PEM file with your certificate.", clean: cleanFile},
		{Key: KeyKeyFile, Label: "Its key", Help: "A PEM file with its private key, unless that is in the same file.", clean: cleanFile},
		{Key: KeyTLSMax, Label: "Newest TLS version", Help: "Choose 1.2 for a server that asks for your certificate on one path only.",
			Default: "1.3", Choices: []model.Choice{{Value: "1.3", Label: "TLS 1.3"}, {Value: "1.2", Label: "TLS 1.2"}}},
		{Key: KeyAllowHTTP, Label: "Credentials over plain HTTP", Help: "Anybody on the network could read them. Allow it only on one that you trust.", Default: "false", Choices: yesOrNo},
		{Key: KeyDirectory, Label: "Directory of", Help: "The user (XUI) whose directory lists documents to pull. Empty for the signed-in user."},
		{Key: KeyGroupXUI, Label: "Owner of new groups", Help: "The operator's group creation XUI. Without it, groups are created by their ID."},
		{Key: KeyTimeout, Label: "Time-out in seconds", Help: "How long one request may take.", Default: "30", clean: cleanNumber(3600)},
		{Key: KeyParallel, Label: "Requests at once", Help: "How many documents are exchanged side by side.", Default: "16", clean: cleanNumber(64)},
		{Key: KeyRelease, Label: "3GPP release", Help: "Whose form is written where the releases differ.", Default: "18", Choices: []model.Choice{{Value: "18", Label: "Release 18"}, {Value: "19", Label: "Release 19"}}},
		{Key: KeyReadOnly, Label: "Read-only (supervisor)", Help: "Nothing can be edited or pushed. Pulling and reviewing still work.", Default: "false", Choices: yesOrNo},
		{Key: KeyAuthor, Label: "Your name", Help: "Shown in the history and on reviews. Empty for your login name."},
		{Key: KeyArcRadius, Label: "Radius of arcs", Help: "How your radios read the number.", Default: "metres", Choices: []model.Choice{{Value: "metres", Label: "In metres"}, {Value: "steps", Label: "In steps of 5 m"}}},
		{Key: KeyArcSweep, Label: "Sweep of arcs", Help: "How your radios read the included angle N.", Default: "plus-one", Choices: []model.Choice{{Value: "plus-one", Label: "2 × (N + 1) degrees"}, {Value: "plain", Label: "2 × N degrees"}}},
		{Key: KeyTiles, Label: "Street map", Help: "A PMTiles or MBTiles file, or a tile URL with {z}, {x} and {y}. A tile server learns which places you look at.", clean: cleanTiles},
		{Key: KeyAttribution, Label: "Its credit", Help: "The line that the map's maker asks to have shown."},
	}
	for _, info := range model.Kinds() {
		all = append(all, Setting{Key: PathKey(info.Kind), Label: info.Label, Help: "The path after " + info.AUID + ".", Default: info.Path, clean: cleanPath(info)})
	}
	return all
})

// Describe returns the setting with a key.
func Describe(key Key) (Setting, error) {
	var keys []string
	for _, s := range AllSettings() {
		if s.Key == key {
			return s, nil
		}
		keys = append(keys, string(s.Key))
	}
	return Setting{}, fmt.Errorf("there is no setting %q; there are %s", key, strings.Join(keys, ", "))
}

// Clean returns a typed value as it is stored. The error is a *model.ValueError.
func (s Setting) Clean(value string) (cleaned string, err error) {
	value = strings.TrimSpace(value)
	switch {
	case value == "":
		return "", nil
	case slices.Equal(s.Choices, yesOrNo):
		return (&model.Row{Label: s.Label, Type: model.Bool}).Parse(value)
	case s.Choices != nil:
		return (&model.Row{Label: s.Label, Type: model.Enum, Choices: s.Choices}).Parse(value)
	case s.clean == nil:
		return (&model.Row{Label: s.Label, Type: model.Token}).Parse(value)
	}
	if cleaned, err = s.clean(value); err != nil {
		if u, bad := url.Parse(value); bad != nil || u.User != nil {
			value = "that address"
		}
		return "", &model.ValueError{Label: s.Label, Value: value, Reason: strings.ToUpper(err.Error()[:1]) + err.Error()[1:]}
	}
	return cleaned, nil
}

func cleanURL(value string) (string, error) {
	switch u, err := url.Parse(value); {
	case err != nil || u.Hostname() == "" || u.Scheme != "http" && u.Scheme != "https":
		return "", errors.New("write a whole address, starting with https:// or http://")
	case u.User != nil:
		return "", errors.New("leave the name and password out of the address; sign in instead")
	}
	return value, nil
}

func cleanFile(value string) (string, error) {
	if info, err := os.Stat(value); err != nil || info.IsDir() {
		return "", errors.New("there is no such file")
	}
	return filepath.Abs(value)
}

func cleanTiles(value string) (string, error) {
	if !strings.Contains(value, "://") {
		return cleanFile(value)
	}
	if !strings.Contains(value, "{z}") || !strings.Contains(value, "{x}") || !strings.Contains(value, "{y}") {
		return "", errors.New("a tile URL needs {z}, {x} and {y}")
	}
	return cleanURL(value)
}

func cleanNumber(most int) func(string) (string, error) {
	return func(value string) (string, error) {
		if n, err := strconv.Atoi(value); err != nil || n < 1 || n > most {
			return "", fmt.Errorf("use a whole number from 1 to %d", most)
		}
		return value, nil
	}
}

func cleanPath(info model.KindInfo) func(string) (string, error) {
	return func(value string) (string, error) {
		value = strings.TrimPrefix(strings.TrimPrefix(value, "/"), info.AUID+"/")
		if !strings.HasPrefix(value, "users/") && !strings.HasPrefix(value, "global/") || slices.Contains(strings.Split(value, "/"), "..") || strings.ContainsAny(value, "?# ") {
			return "", errors.New("write a path that starts with users/ or global/")
		}
		if strings.Contains(info.Path, "{id}") && !strings.Contains(value, "{id}") {
			return "", errors.New("the path needs {id}, or all such documents would share one address")
		}
		return value, nil
	}
}

// Settings are a workspace's settings at one moment.
type Settings struct {
	values map[Key]string
	locked bool
}

// Get returns a setting, or its default.
func (s Settings) Get(key Key) string {
	if value := s.values[key]; value != "" {
		return value
	}
	if key == KeyGMS {
		return s.Get(KeyCMS)
	}
	for _, setting := range AllSettings() {
		if setting.Key == key {
			return setting.Default
		}
	}
	return ""
}

// Stored returns a setting as it was set, or "".
func (s Settings) Stored(key Key) string { return s.values[key] }

// With returns the settings with some changed, to try them before they are stored.
func (s Settings) With(changes map[Key]string) Settings {
	values := maps.Clone(s.values)
	maps.Copy(values, changes)
	return Settings{values, s.locked}
}

// Number returns a setting that is a number.
func (s Settings) Number(key Key) int {
	n, _ := strconv.Atoi(s.Get(key)) // it was checked when set
	return n
}

// Release returns the release whose forms are written.
func (s Settings) Release() model.Release { return model.Release(s.Number(KeyRelease)) }

// ReadOnly reports whether editing and pushing are barred, by the setting or by how the workspace was opened.
func (s Settings) ReadOnly() bool { return s.locked || s.values[KeyReadOnly] == "true" }

// Locked reports whether a setting cannot change because the workspace was opened read-only.
// A supervisor still gives their name and their server, but not what governs the documents.
func (s Settings) Locked(key Key) bool {
	return s.locked && slices.Contains([]Key{KeyReadOnly, KeyRelease, KeyGroupXUI, KeyArcRadius, KeyArcSweep}, key)
}

// Reading returns how the numbers of arcs are read.
func (s Settings) Reading() geo.Reading {
	return geo.Reading{RadiusInSteps: s.values[KeyArcRadius] == "steps", NoPlusOne: s.values[KeyArcSweep] == "plain"}
}

var loginName = sync.OnceValue(func() string {
	if current, err := user.Current(); err == nil {
		return current.Username
	}
	return cmp.Or(os.Getenv("USER"), "unknown")
})

// Author returns the name that the history records.
func (s Settings) Author() string { return cmp.Or(s.values[KeyAuthor], loginName()) }

func (w *Workspace) readSettings(ctx context.Context, q querier) (Settings, error) {
	s := Settings{map[Key]string{}, w.locked}
	rows, err := q.QueryContext(ctx, `SELECT key, value FROM settings`)
	_, err = collect(rows, err, func(rows *sql.Rows) (key Key, err error) {
		var value string
		err = rows.Scan(&key, &value)
		s.values[key] = value
		return key, err
	})
	return s, err
}

// Settings returns the settings as they are now.
func (w *Workspace) Settings(ctx context.Context) (Settings, error) {
	s, err := w.readSettings(ctx, w.reader)
	return s, w.wrapFileError(err)
}

// Configure changes settings, all or none. An empty value returns one to its default.
func (w *Workspace) Configure(ctx context.Context, changes map[Key]string) error {
	return w.Transact(ctx, actionUpkeep, "", "", func(tx *Tx) error {
		before := indexVersion(tx.Settings)
		for key, value := range changes {
			if tx.Settings.Locked(key) {
				return ErrReadOnly
			}
			setting, err := Describe(key)
			if err == nil {
				value, err = setting.Clean(value)
			}
			if err == nil {
				err = tx.exec(`INSERT OR REPLACE INTO settings VALUES (?, ?)`, key, value)
			}
			tx.Settings.values[key] = value
			if err != nil {
				return err
			}
		}
		if indexVersion(tx.Settings) != before {
			return tx.reindex()
		}
		return nil
	})
}
