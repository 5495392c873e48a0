package xcapclient

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Errors to test for with errors.Is.
var (
	ErrNotFound      = errors.New("the server has no such document")
	ErrChanged       = errors.New("the document has changed on the server")
	ErrUnauthorized  = errors.New("the server does not accept the sign-in")
	ErrForbidden     = errors.New("the server does not allow this: sign in, or ask for the right")
	ErrReadOnly      = errors.New("the server does not let these documents be written; export the draft and hand it to its operator")
	ErrTooLarge      = errors.New("the document is larger than the server takes; export the draft and hand it to its operator")
	ErrUnreachable   = errors.New("the server cannot be reached")
	ErrCertificate   = errors.New("the secure connection failed")
	ErrRedirected    = errors.New("the server redirects to where credentials must not follow")
	ErrPlainHTTP     = errors.New("credentials would travel unencrypted; use https, or allow plain HTTP in the settings")
	ErrReplyTooLarge = fmt.Errorf("the reply is larger than the limit of %d MiB", MaxReplySize>>20)
	// ErrWebPage is HTML in place of a document. It is the connection's fault, not one document's.
	ErrWebPage = errors.New("a web page answers in place of the document: a sign-in page or a network's portal is in the way, " +
		"or the address is not the XCAP root")
	// ErrPassing is a fault that may go away: a broken connection, a time-out, a busy or failing server.
	ErrPassing = errors.New("the exchange broke off")
)

// longestWait is the longest Retry-After that is waited out. A longer one fails the request.
const longestWait = 2 * time.Minute

// StatusError is a refusal by the server.
type StatusError struct {
	Status int
	// Condition is the element of a 409's xcap-error, such as uniqueness-failure.
	Condition string
	// Phrase is the server's own explanation, if any. It is for people, not for branching on.
	Phrase string
	// Alternatives are the values that the server suggests after a uniqueness failure.
	Alternatives []string
	RetryAfter   time.Duration
}

var statuses = map[int]error{
	http.StatusNotFound: ErrNotFound, http.StatusGone: ErrNotFound, http.StatusPreconditionFailed: ErrChanged,
	http.StatusUnauthorized: ErrUnauthorized, http.StatusForbidden: ErrForbidden, http.StatusMethodNotAllowed: ErrReadOnly,
	http.StatusRequestEntityTooLarge: ErrTooLarge, http.StatusNetworkAuthenticationRequired: ErrWebPage,
}

var conditions = map[string]string{
	"schema-validation-error": "the server finds that the document breaks its schema",
	"constraint-failure":      "the document breaks one of the server's rules",
	"uniqueness-failure":      "the ID is taken already",
	"not-well-formed":         "the server cannot read the XML",
	"not-utf-8":               "the server takes only UTF-8",
	"no-parent":               "the server has no folder for this document; the user may not exist there",
	"cannot-insert":           "the server cannot put the document there",
	"cannot-delete":           "the server cannot delete the document",
}

// Unwrap returns the error that the status stands for, or nil.
func (e *StatusError) Unwrap() error {
	if isBusy(e.Status) && e.RetryAfter <= longestWait {
		return ErrPassing
	}
	return statuses[e.Status]
}

func (e *StatusError) Error() string {
	message := cmp.Or(conditions[e.Condition], "the server answers "+strings.ToLower(http.StatusText(e.Status)))
	if known := statuses[e.Status]; known != nil {
		message = known.Error()
	}
	message = fmt.Sprintf("%s (%d)", message, e.Status)
	if e.Phrase != "" {
		message += ": " + e.Phrase
	}
	if e.RetryAfter > longestWait {
		message += fmt.Sprintf("; it asks to try again in %s", e.RetryAfter.Round(time.Second))
	}
	if len(e.Alternatives) > 0 {
		message += "; it suggests " + strings.Join(e.Alternatives, " or ")
	}
	return message
}

func isBusy(status int) bool {
	switch status {
	case http.StatusTooManyRequests, http.StatusRequestTimeout:
		return true
	case http.StatusNotImplemented, http.StatusNetworkAuthenticationRequired:
		return false
	}
	return status >= http.StatusInternalServerError
}

func retryAfter(response *http.Response) time.Duration {
	after := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(after, 10, 31); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(after); err == nil {
		return time.Until(at)
	}
	return 0
}

func statusError(response *http.Response, body []byte) *StatusError {
	e := &StatusError{Status: response.StatusCode, RetryAfter: retryAfter(response)}
	var standard struct {
		XMLName xml.Name `xml:"xcap-error"`
		Cause   struct {
			XMLName      xml.Name
			Phrase       string   `xml:"phrase,attr"`
			Alternatives []string `xml:"exists>alt-value"`
		} `xml:",any"`
	}
	var other struct{ Detail, Message, Error json.RawMessage }
	if xml.Unmarshal(body, &standard) == nil {
		e.Condition, e.Phrase = standard.Cause.XMLName.Local, standard.Cause.Phrase
		for _, value := range standard.Cause.Alternatives {
			e.Alternatives = append(e.Alternatives, printable(value))
		}
	} else if json.Unmarshal(body, &other) == nil {
		text := cmp.Or(string(other.Detail), string(other.Message), string(other.Error))
		if json.Unmarshal([]byte(text), &e.Phrase) != nil {
			e.Phrase = text
		}
	}
	// A server that echoes the credentials must not get them into a log.
	if _, credentials, ok := strings.Cut(response.Request.Header.Get("Authorization"), " "); ok && credentials != "" {
		e.Phrase = strings.ReplaceAll(e.Phrase, credentials, "…")
	}
	e.Phrase = printable(e.Phrase)
	return e
}

// printable makes a server's words safe for a terminal, and short.
func printable(text string) string {
	runes := []rune(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) || r == ' ' }), " "))
	return string(runes[:min(len(runes), 300)])
}
