package io.reanchor.connect;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * One of Open5GS's paged lists. It adds devices at the end, so a device only ever slides to an earlier place. Read
 * from the last page to the first, the list may show a device twice, but misses none that stays.
 */
final class Open5gsList {
    /** A page that outgrows the core's buffer is asked for in parts of the next size. */
    private static final List<Integer> PAGE_SIZES = List.of(100, 20, 4, 1);

    private static final int MOST_DEVICES = 1_000_000;

    private final Server server;
    private final String path;

    Open5gsList(Server server, String path) {
        this.server = server;
        this.path = path;
    }

    /** Passes on each item at least once, a later reading of it after an earlier one. */
    void read(Consumer<JsonNode> items) throws IOException {
        int last = lastPage();
        // The list may have grown meanwhile.
        while (page(last, 0, items)) {
            last = within(last + 1);
        }
        for (int page = last - 1; page >= 0; page--) {
            page(page, 0, items);
        }
    }

    /** No answer gives the length, so it is searched for with pages of one. */
    private int lastPage() throws IOException {
        int size = PAGE_SIZES.get(0);
        int there = 0;
        int beyond = 1;
        while (holds(beyond * size)) {
            there = within(beyond);
            beyond *= 2;
        }
        while (beyond - there > 1) {
            int middle = (there + beyond) >>> 1;
            if (holds(middle * size)) {
                there = middle;
            } else {
                beyond = middle;
            }
        }
        return there;
    }

    /** An unclear answer counts as the end, from which reading then goes on forwards. */
    private boolean holds(int place) throws IOException {
        return !ask(place, 1).path("items").isEmpty();
    }

    private int within(int page) throws IOException {
        if (page > MOST_DEVICES / PAGE_SIZES.get(0)) {
            throw new IOException(
                    this + " lists more than the limit of " + Findings.count(MOST_DEVICES, "device") + ".");
        }
        return page;
    }

    /** Returns whether more follow it. */
    private boolean page(int page, int sizeIndex, Consumer<JsonNode> items) throws IOException {
        int size = PAGE_SIZES.get(sizeIndex);
        JsonNode answer = ask(page, size);
        if (answer.path("items").isArray()
                && answer.path("pager").isObject()
                && !answer.at("/pager/truncated").asBoolean()) {
            answer.get("items").forEach(items);
            return answer.get("pager").has("next");
        }
        if (size == 1) {
            throw new IOException(this + " gives no whole list, even for one device at a time.");
        }
        int parts = size / PAGE_SIZES.get(sizeIndex + 1);
        boolean more = page(page * parts + parts - 1, sizeIndex + 1, items);
        for (int part = parts - 2; part >= 0; part--) {
            page(page * parts + part, sizeIndex + 1, items);
        }
        return more;
    }

    private JsonNode ask(int page, int size) throws IOException {
        Server.Reply reply = server.get(server.at(path)
                .addQueryParameter("page", Integer.toString(page))
                .addQueryParameter("page_size", Integer.toString(size))
                .build());
        if (reply.status() == 400 || reply.status() == 404) {
            throw new IOException(this
                    + " is not there. It needs Open5GS 2.7.7 or later, and the port of its metrics, as a rule 9090.");
        }
        return reply.accepted();
    }

    void close() {
        server.close();
    }

    @Override
    public String toString() {
        return server + "/" + path;
    }
}
