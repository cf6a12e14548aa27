package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
)

// A batch of rows is stored when it reaches either.
const (
	batchRows  = 50
	batchBytes = 1 << 20
)

// load stores the rest of a backup in empty tables. The file's names only choose
// among those tables: every name in a statement is Kith's own.
func (s *Store) load(tx *Tx, b *Backup, tables []table) (rows int64, err error) {
	missing := slices.Clone(tables)
	line, err := b.next()
	for err == nil {
		var mark backupMark
		if json.Unmarshal(line, &mark) != nil {
			return 0, b.damaged("this line is neither a row nor the start of a table")
		}
		i := slices.IndexFunc(missing, func(t table) bool { return t.name == mark.Table })
		switch {
		case mark.Table == "" && len(missing) > 0:
			return 0, b.damaged("the table %s is missing", missing[0].name)
		case mark.Table == "":
			return rows, b.end(mark)
		case i < 0:
			return 0, b.damaged("the table %.60q is unknown, or there twice", mark.Table)
		case !slices.Equal(mark.Columns, missing[i].columnNames()):
			return 0, b.damaged("the columns of %s are not those of format %d", mark.Table, b.header.Format)
		}
		first := b.line
		line, err = loadTable(tx, b, missing[i])
		if err == nil && s.postgres {
			// A plan that was made for an empty table would scan it for each row that refers to it.
			err = tx.exec(`ANALYZE ` + quoted(missing[i].name))
		}
		rows, missing = rows+int64(b.line-first-1), slices.Delete(missing, i, i+1)
	}
	return 0, err
}

// loadTable returns the line after the table's rows.
func loadTable(tx *Tx, b *Backup, t table) ([]byte, error) {
	statement := `INSERT INTO ` + quoted(t.name) + ` (` + quoted(t.columnNames()...) + `) VALUES %s`
	var batch [][]any
	for size := 0; ; {
		line, err := b.next()
		if err != nil {
			return nil, err
		}
		isRow := bytes.HasPrefix(line, []byte("["))
		if !isRow || len(batch) == batchRows || size >= batchBytes {
			if err := tx.insertAll(statement, batch); tx.ctx.Err() != nil {
				return nil, tx.ctx.Err()
			} else if err != nil {
				return nil, b.blame(fmt.Errorf("%s:%d: cannot store this or one of the next %d rows of %s: %w", b.name, b.line-len(batch), len(batch)-1, t.name, err))
			}
			batch, size = batch[:0], 0
		}
		if !isRow {
			return line, nil
		}
		row, err := b.row(t, line)
		if err != nil {
			return nil, err
		}
		batch, size = append(batch, row), size+len(line)
	}
}
