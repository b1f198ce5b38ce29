package io.reanchor.solver.pooled;

import io.reanchor.solver.core.Substrate;
import java.util.Arrays;

/** A price for each batch that uses a pool, whatever its size. Each starts at 0 where the pool's role may run. */
public final class LinearPrices extends ChainSearch.Prices {
    public LinearPrices(Substrate substrate) {
        super(substrate);
        Arrays.setAll(least, pool -> substrate.poolLimit[pool] > 0 ? 0 : ChainSearch.BARRED);
    }

    public void set(int pool, double price) {
        least[pool] = price;
    }

    public void raise(int pool, double by) {
        least[pool] += by;
    }

    @Override
    protected double weight(SessionBatch batch) {
        return 1;
    }

    @Override
    protected double ofPool(int pool, long microCpu) {
        return least[pool];
    }
}
