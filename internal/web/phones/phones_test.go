package phones

import "testing"

func TestWhichAddressesNoPhoneReaches(t *testing.T) {
	for address, want := range map[string]bool{
		"http://localhost:8080": true, "https://kith.localhost": true, "http://127.0.0.2": true, "http://[::1]:80": true,
		"http://192.168.1.2": false, "https://localhost.example": false,
	} {
		if isLoopback(address) != want {
			t.Errorf("%s: want %v", address, want)
		}
	}
}
