package io.reanchor.solver.core;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The instances of a placement under construction. A slot runs while it serves a function and is idle otherwise, so no
 * instance is ever empty, and taking a function back off a slot undoes all that adding it did.
 */
public final class InstanceSlots {
    /** Running instances by pool, by role and by site, and each site's free CPU. Only this class changes them. */
    public final int[] poolCount;

    public final int[] roleCount;
    public final int[] siteCount;
    public final long[] siteRoom;

    /** The most free CPU on any running instance of each pool; negative with none. */
    public final long[] poolRoom;

    private final Substrate substrate;
    private final @Nullable Members[] pools;
    private int[] poolOf = new int[16];
    private int[] position = new int[16];
    private int[] users = new int[16];
    private long[] load = new long[16];
    private int size;

    private static final class Members {
        final IntArrayList slots = new IntArrayList();
        final BitSet running = new BitSet();
        final RoomTree room = new RoomTree();
    }

    InstanceSlots(IndexedProblem indexed) {
        substrate = indexed.substrate;
        poolCount = new int[substrate.pools];
        roleCount = new int[substrate.roles];
        siteCount = new int[substrate.sites];
        siteRoom = substrate.siteMicroCpu.clone();
        poolRoom = new long[substrate.pools];
        Arrays.fill(poolRoom, RoomTree.NONE);
        pools = new Members[substrate.pools];
        for (int pool : indexed.poolOfSlot) {
            create(pool);
        }
    }

    public int size() {
        return size;
    }

    public int pool(int slot) {
        return poolOf[slot];
    }

    public int site(int slot) {
        return substrate.site(poolOf[slot]);
    }

    public boolean running(int slot) {
        return users[slot] > 0;
    }

    public long loadMicroCpu(int slot) {
        return load[slot];
    }

    public long roomMicroCpu(int slot) {
        return substrate.roleMicroCpu[substrate.role(poolOf[slot])] - load[slot];
    }

    /** The pool's first running slot with this much room, or else an idle one. */
    int firstFit(int pool, long microCpu) {
        int found = at(pool).room.first(microCpu);
        return nth(pool, found >= 0 ? found : at(pool).running.nextClearBit(0));
    }

    /** A pool's slots in order: those that ran before, then as many new ones as are asked for. */
    public int nth(int pool, int n) {
        while (at(pool).slots.size() <= n) {
            create(pool);
        }
        return at(pool).slots.getInt(n);
    }

    int position(int slot) {
        return position[slot];
    }

    /** Adds one function to the slot, or with a sign of -1 takes one off. */
    void change(int slot, int sign, long microCpu) {
        int pool = poolOf[slot];
        int role = substrate.role(pool);
        Members members = at(pool);
        users[slot] += sign;
        load[slot] += sign * microCpu;
        if (users[slot] == (sign > 0 ? 1 : 0)) {
            poolCount[pool] += sign;
            roleCount[role] += sign;
            siteCount[substrate.site(pool)] += sign;
            siteRoom[substrate.site(pool)] -= sign * substrate.roleMicroCpu[role];
            members.running.set(position[slot], sign > 0);
        }
        members.room.set(position[slot], users[slot] > 0 ? substrate.roleMicroCpu[role] - load[slot] : RoomTree.NONE);
        poolRoom[pool] = members.room.most();
    }

    private Members at(int pool) {
        Members members = pools[pool];
        if (members == null) {
            members = new Members();
            pools[pool] = members;
        }
        return members;
    }

    private void create(int pool) {
        if (size == poolOf.length) {
            poolOf = Arrays.copyOf(poolOf, 2 * size);
            position = Arrays.copyOf(position, 2 * size);
            users = Arrays.copyOf(users, 2 * size);
            load = Arrays.copyOf(load, 2 * size);
        }
        poolOf[size] = pool;
        if (pool >= 0) {
            position[size] = at(pool).slots.size();
            at(pool).slots.add(size);
        }
        size++;
    }
}
