package io.reanchor.solver.pooled;

import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;

/** Twin functions end branches, and have one role and one feeder. Swapping their sites changes only who has moved. */
public final class SymmetricFunctions {
    private SymmetricFunctions() {}

    /** Puts twins in the order of their sites. */
    public static void sort(SessionProfile profile, int[] sites, int[] ranks) {
        for (int function = 0; function < profile.chain.size(); function++) {
            for (int at = function, twin; (twin = profile.twinBefore[at]) >= 0 && sites[twin] > sites[at]; at = twin) {
                swap(sites, ranks, twin, at);
            }
        }
    }

    /** Swaps twins so that as many as can stay on the site where the session has them now. */
    static void align(IndexedProblem indexed, int session, int[] sites, int[] ranks) {
        SessionProfile profile = indexed.profile(session);
        for (int pass = 1; pass < profile.chain.size(); pass++) {
            for (int function = 0; function < profile.chain.size(); function++) {
                for (int twin = profile.twinBefore[function]; twin >= 0; twin = profile.twinBefore[twin]) {
                    if (sites[twin] == indexed.siteBefore(session, function)
                            || sites[function] == indexed.siteBefore(session, twin)) {
                        swap(sites, ranks, twin, function);
                    }
                }
            }
        }
    }

    private static void swap(int[] sites, int[] ranks, int a, int b) {
        int site = sites[a];
        int rank = ranks[a];
        sites[a] = sites[b];
        ranks[a] = ranks[b];
        sites[b] = site;
        ranks[b] = rank;
    }
}
