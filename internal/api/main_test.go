package api_test

import (
	"testing"

	"github.com/kith-trust/kith/internal/sharedtest"
)

func TestMain(m *testing.M) { sharedtest.RunSeeded(m) }
