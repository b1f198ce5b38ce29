package io.reanchor.stream.region;

import io.reanchor.avro.Purpose;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import org.jspecify.annotations.Nullable;

/** Decides how long a region pauses after a request that came to nothing. Repairs, admissions and other plans pause apart. */
final class Backoffs {
    private final RegionClock clock;
    private final long windowMillis;
    private final int format;
    private final Backoff reconfigurations = new Backoff();
    private final Backoff admissions = new Backoff();
    private final Backoff repairs = new Backoff();

    /** Holds back all but admissions. A plan's taking effect does not end it, since that says nothing of the core. */
    private final Backoff unfollowed = new Backoff();

    /** Whether the last reconfiguration has been seen not to be carried out. */
    private boolean lastUnfollowed;

    /** Whether a plan has been withdrawn since one was last applied. */
    private boolean withdrawn;

    Backoffs(RegionParts region) {
        clock = region.clock();
        windowMillis = region.settings().windowMillis();
        format = region.format();
    }

    /** Why no such plan may be asked for now, or null if one may. */
    @Nullable
    String objection(Purpose purpose) {
        String own = of(purpose).objection(clock.eventMillis());
        return own != null || !Ticket.reconfigures(purpose) ? own : unfollowed.objection(clock.eventMillis());
    }

    void applied(Purpose purpose, int violationsBefore, int violationsAfter) {
        withdrawn = false;
        if (Ticket.reconfigures(purpose)) {
            if (!lastUnfollowed) {
                unfollowed.reset();
            }
            lastUnfollowed = false;
        }
        if (purpose == Purpose.scheduled && violationsBefore > 0 && violationsAfter >= violationsBefore) {
            missed(purpose, "The last plan did not lower L_t.");
        } else if (Ticket.reconfigures(purpose)) {
            reconfigurations.reset();
            repairs.reset();
        } else {
            admissions.reset();
        }
    }

    void missed(Purpose purpose, String reason) {
        of(purpose).miss(reason, clock.eventMillis(), windowMillis);
    }

    /** The pause grows once for each plan, however many of its moves the core leaves undone. */
    void notFollowed() {
        if (!lastUnfollowed) {
            unfollowed.miss("The core did not follow the last steps.", clock.eventMillis(), windowMillis);
        }
        lastUnfollowed = true;
    }

    /** Workers may be back at any time, so the pause never grows, and a repair has none. */
    void unanswered(Purpose purpose) {
        if (format == 1) {
            missed(purpose, Reply.UNANSWERED);
        } else if (!repairs(purpose)) {
            of(purpose).rest(Reply.UNANSWERED, clock.eventMillis(), windowMillis);
        }
    }

    /** Going stale once is no reason to pause. */
    void withdrawn(Ticket request, String harm) {
        if (withdrawn || clock.timeMillis() == request.timeMillis()) {
            missed(request.purpose(), "Plan " + request.id() + " was withdrawn. " + harm);
        }
        withdrawn = true;
    }

    /** Whatever held earlier repairs back says nothing about this network. */
    void networkChanged() {
        repairs.reset();
        unfollowed.reset();
    }

    private Backoff of(Purpose purpose) {
        if (format > 1 && repairs(purpose)) {
            return repairs;
        }
        return Ticket.reconfigures(purpose) ? reconfigurations : admissions;
    }

    private static boolean repairs(Purpose purpose) {
        return purpose == Purpose.failure || purpose == Purpose.drain;
    }

    void write(BinaryOut out) {
        reconfigurations.write(out);
        admissions.write(out);
        repairs.write(out.flag(withdrawn));
        unfollowed.write(out.flag(lastUnfollowed));
    }

    void read(BinaryIn in) {
        reconfigurations.read(in);
        admissions.read(in);
        if (in.format() > 1) {
            withdrawn = in.flag();
            repairs.read(in);
            lastUnfollowed = in.flag();
            unfollowed.read(in);
        }
    }
}
