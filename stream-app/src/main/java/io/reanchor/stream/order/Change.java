package io.reanchor.stream.order;

import io.reanchor.model.Demand;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.binary.NetworkCodec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the device stage tells a region. */
public sealed interface Change extends Timeline.Item {
    /**
     * The order in which a region applies changes. It depends on nothing but the log: changes that tie here come from
     * one device, hence from one partition, and keep their order.
     */
    static int compare(Change a, Change b) {
        int order = Long.compare(a.applyAtMillis(), b.applyAtMillis());
        if (order == 0) {
            order = Integer.compare(rank(a), rank(b));
        }
        return order == 0 && a instanceof OfSession first && b instanceof OfSession second
                ? first.device().compareTo(second.device())
                : order;
    }

    /** Sessions that bring their own place go before those that look for one, which must see the room that is left. */
    private static int rank(Change change) {
        if (change instanceof OfSession session) {
            return session.kind() == Kind.ADOPT ? 1 : 2;
        }
        return 0;
    }

    void write(BinaryOut out);

    static Change read(BinaryIn in) {
        long applyAt = in.number();
        int code = in.integer();
        if (code == OfNetwork.CODE) {
            return new OfNetwork(applyAt, NetworkCodec.read(in));
        }
        Kind kind = Kind.of(code);
        long time = applyAt - in.number();
        boolean counted = in.flag();
        String device = in.text();
        String session = in.flag() ? device : in.text();
        String cell = in.text();
        return kind == Kind.OPEN || kind == Kind.ADOPT || kind == Kind.REOPEN || kind == Kind.OBSERVE
                ? new OfSession(kind, applyAt, time, counted, device, session, cell, in.demand(), in.texts())
                : new OfSession(kind, applyAt, time, counted, device, session, cell, null, List.of());
    }

    enum Kind {
        OPEN(1),
        MOVE(2),
        CLOSE(3),
        /** A device with no session moved. There is only the event to count. */
        LOCATE(4),
        /** A repeat, or an event that a newer one has overtaken. There is only the event to count. */
        IGNORE(5),
        /** An opening that brings its place, and that no other change of its device must precede. */
        ADOPT(6),
        /** A repeated opening. It matters only if the region refused the first. */
        REOPEN(7),
        /** An opening, first or repeated, that says which UPF serves the session. Its one instance is that address. */
        OBSERVE(8);

        private final int code;

        Kind(int code) {
            this.code = code;
        }

        static Kind of(int code) {
            return switch (code) {
                case 1 -> OPEN;
                case 2 -> MOVE;
                case 3 -> CLOSE;
                case 4 -> LOCATE;
                case 5 -> IGNORE;
                case 6 -> ADOPT;
                case 7 -> REOPEN;
                case 8 -> OBSERVE;
                default -> throw new UndecodableException("it holds a change of the unknown kind " + code);
            };
        }
    }

    /**
     * A change of one session, or only an event to count.
     *
     * @param counted true for just one of the changes that an event causes
     * @param demand set for the kinds that open a session
     * @param instances what already serves an opening session
     */
    record OfSession(
            Kind kind,
            long applyAtMillis,
            long timeMillis,
            boolean counted,
            String device,
            String session,
            String cell,
            @Nullable Demand demand,
            List<String> instances)
            implements Change {
        @Override
        public void write(BinaryOut out) {
            out.number(applyAtMillis).number(kind.code).number(applyAtMillis - timeMillis);
            boolean sameId = session.equals(device);
            out.flag(counted).text(device).flag(sameId);
            if (!sameId) {
                out.text(session);
            }
            out.text(cell);
            if (demand != null) {
                out.demand(demand).texts(instances);
            }
        }
    }

    /** A new version of the region's network. Its {@code effectiveAt}, if set, starts a new region's first window. */
    record OfNetwork(long applyAtMillis, NetworkVersion version) implements Change {
        private static final int CODE = 0;

        @Override
        public void write(BinaryOut out) {
            out.number(applyAtMillis).number(CODE);
            NetworkCodec.write(version, out);
        }
    }
}
