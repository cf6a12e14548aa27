package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"strings"
)

// baselineCommand makes this program the baseline's server, so that it has a process of its own.
const baselineCommand = "serve-baseline"

// serveBaseline answers checks with one prepared query. It authenticates nobody,
// and keeps neither a log nor who looked.
func serveBaseline(ctx context.Context, database, queryText string) error {
	db, err := openBaseline(database)
	if err != nil {
		return err
	}
	defer db.Close()
	statement, err := db.PrepareContext(ctx, queryText)
	if err != nil {
		return err
	}
	defer statement.Close()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	fmt.Printf("The baseline is listening on http://%s\n", listener.Addr())
	server := &http.Server{Handler: baselineHandler(statement)}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func baselineHandler(statement *sql.Stmt) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var question struct{ Owner, Requester string }
		bodyErr := json.NewDecoder(r.Body).Decode(&question)
		owner, ownerErr := strconv.Atoi(strings.TrimPrefix(question.Owner, namePrefix))
		requester, requesterErr := strconv.Atoi(strings.TrimPrefix(question.Requester, namePrefix))
		if err := errors.Join(bodyErr, ownerErr, requesterErr); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		var a answer
		// Watching the request's context would cost each query a goroutine.
		if err := statement.QueryRowContext(context.Background(), owner, requester).Scan(&a.Value); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(a) // fails only if the client has gone
	}
}
