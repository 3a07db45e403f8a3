-- +goose Up

-- A server may publish on what it remembers of a key, as long as the routing version is the same at the commit.
CREATE CONSTRAINT TRIGGER routing AFTER UPDATE OR DELETE ON hookhold.api_keys
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hookhold.change_routing();
