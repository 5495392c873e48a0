package connection

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"fmt"
	"os"
)

// clientCertificate loads a certificate and its key, which may be in one file. It says what to do about the usual mistakes.
func clientCertificate(certificateFile, keyFile string) (tls.Certificate, error) {
	certificate, certificateErr := os.ReadFile(certificateFile)
	key, keyErr := os.ReadFile(keyFile)
	if err := cmp.Or(certificateErr, keyErr); err != nil {
		return tls.Certificate{}, fmt.Errorf("the client certificate cannot be read: %w", err)
	}
	pair, err := tls.X509KeyPair(certificate, key)
	switch {
	case err == nil:
		return pair, nil
	case !bytes.Contains(certificate, []byte("BEGIN CERTIFICATE")):
		return pair, fmt.Errorf("%s holds no certificate in PEM form; a .p12 or .pfx file has to be converted first", certificateFile)
	case !bytes.Contains(key, []byte("PRIVATE KEY")):
		return pair, fmt.Errorf("%s holds no private key in PEM form; set the file with the certificate's key (key-file)", keyFile)
	case bytes.Contains(key, []byte("ENCRYPTED")):
		return pair, fmt.Errorf("the key in %s has a passphrase, which mcadmin cannot ask for; use a copy without one", keyFile)
	}
	return pair, fmt.Errorf("the client certificate %s does not work with the key in %s: %w", certificateFile, keyFile, err)
}
