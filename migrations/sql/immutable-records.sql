-- Postgres itself refuses to change what has been recorded.

CREATE FUNCTION plimsoll_refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'This record is permanent: % on % is refused', TG_OP, TG_TABLE_NAME
        USING ERRCODE = 'restrict_violation';
END;
$$;

CREATE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON revisions
    FOR EACH STATEMENT EXECUTE FUNCTION plimsoll_refuse_change();

CREATE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON reviews
    FOR EACH STATEMENT EXECUTE FUNCTION plimsoll_refuse_change();

CREATE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON log
    FOR EACH STATEMENT EXECUTE FUNCTION plimsoll_refuse_change();

CREATE TRIGGER permanent BEFORE DELETE OR TRUNCATE ON runs
    FOR EACH STATEMENT EXECUTE FUNCTION plimsoll_refuse_change();

CREATE TRIGGER permanent_inputs
    BEFORE UPDATE OF id, type, title, plan_id, revision, vessel_id, vessel_version, library_versions, inputs,
        recomputed_from, author_id, request_key, created_at ON runs
    FOR EACH STATEMENT EXECUTE FUNCTION plimsoll_refuse_change();

CREATE TRIGGER permanent_once_finished BEFORE UPDATE ON runs
    FOR EACH ROW WHEN (OLD.state NOT IN ('queued', 'running')) EXECUTE FUNCTION plimsoll_refuse_change();
