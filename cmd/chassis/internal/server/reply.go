package server

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

// retrySeconds is about how long a full queue takes to make room.
const retrySeconds = 1

// refusal is why a request got no result. It is also the JSON that says so.
type refusal struct {
	Cause  string `json:"error"`
	status int
}

func (r refusal) Error() string { return r.Cause }

func refusef(status int, format string, args ...any) error {
	return refusal{fmt.Sprintf(format, args...), status}
}

func refuse(w http.ResponseWriter, err error) {
	r := refusal{err.Error(), http.StatusInternalServerError}
	if errors.As(err, &r); r.status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", strconv.Itoa(retrySeconds))
	}
	reply(w, r.status, r)
}

// reply writes the same line as the command does.
func reply(w http.ResponseWriter, status int, value any) {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		refuse(w, fmt.Errorf("the result has no JSON form: %w", err))
		return
	}
	allowWriting(w, time.Now().Add(clientPatience))
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(line.Len()))
	w.WriteHeader(status)
	_, _ = line.WriteTo(w) // A client that has gone cannot be told.
}

// allowWriting sets the time by which the client must have taken the answer. The zero time is none.
func allowWriting(w http.ResponseWriter, until time.Time) {
	_ = http.NewResponseController(w).SetWriteDeadline(until) // It fails only where the connection has.
}
