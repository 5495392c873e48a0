package workspace

import (
	"crypto/sha256"
	"fmt"
	"testing"
)

func TestTheVocabularyNeverChanges(t *testing.T) {
	if sum := fmt.Sprintf("%x", sha256.Sum256(vocabulary)); sum != "ab6dbcdcf36e47ad9a45f891df881b5a7c2520ab5be541d52e0beca56fc3c689" {
		t.Errorf("stored versions would no longer unpack: its hash is now %s", sum)
	}
}
