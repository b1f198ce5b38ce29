package io.reanchor.stream.region;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.ArrayList;
import java.util.List;

/** The request that a region has in flight, with as much of its answer as has come. */
final class OpenRequest {
    enum Stage {
        SOLVING,
        /** Under a held clock: answered, and the answer counts as arriving at {@link #dueMillis}. */
        DELAYED,
        /** Waits for a person, and goes stale at {@link #dueMillis}. */
        WAITING
    }

    final Ticket request;
    final List<Reply> parts = new ArrayList<>();
    Stage stage = Stage.SOLVING;
    long dueMillis = Long.MAX_VALUE;

    OpenRequest(Ticket request) {
        this.request = request;
    }

    /** Takes the next part, starts again at a first one, and drops any other. Returns whether the answer is whole. */
    boolean add(Reply reply) {
        if (reply.part() == 0) {
            parts.clear();
        }
        if (reply.part() != parts.size()) {
            return false;
        }
        parts.add(reply);
        return reply.last();
    }

    void write(BinaryOut out) {
        request.write(out);
        out.text(stage.name()).number(dueMillis).each(parts, part -> part.write(out));
    }

    static OpenRequest read(BinaryIn in) {
        OpenRequest open = new OpenRequest(Ticket.read(in));
        open.stage = Stage.valueOf(in.text());
        open.dueMillis = in.number();
        open.parts.addAll(in.list(() -> Reply.read(in)));
        return open;
    }
}
