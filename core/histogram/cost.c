/* Warnings of histograms that are about to cost much time or memory, each with its remedy. */
#include "base/text.h"
#include "histogram/histogram.h"
#include "run/log.h"
#include "tensor/fold.h"

/* Until a histogram has this many events, nothing has cost much yet. It is judged then, and again
 * whenever they have doubled. */
enum { FIRST_LOOK = 4096 };

#define MUCH_MEMORY 2.5e8   /* bytes */
#define HUGE_SQUARES 2e9    /* bytes, which are reported at the first event */
#define MUCH_TIME 1.5e-5    /* seconds for an event, which is several times its computation */
#define TERMS_A_SECOND 1e10 /* multiplications and additions of one processor */
#define EVENTS_OF_NOTE 1e6  /* the sample for which the time is quoted */

/* What one sum costs once the bins are full. */
typedef struct cost {
    double bytes, seconds; /* in all, and for each event of the dearest series */
    bool is_unbounded;     /* no vector can hold it, so memory grows with the events */
    const swg_layout *dearest;
} cost;

static void add_cost(const swg_layout *layout, int order, uint64_t n_bins, cost *sum) {
    const swg_monomials *monomials = &layout->monomials[order - 1];
    if (!sum->dearest || monomials->count > sum->dearest->monomials[order - 1].count)
        sum->dearest = layout;
    sum->is_unbounded |= monomials->n == 0;
    sum->bytes += sizeof(double) * monomials->count * (double)n_bins;
    const double seconds = monomials->n ? swg_fold_terms(layout, order) / TERMS_A_SECOND : 0;
    sum->seconds = seconds > sum->seconds ? seconds : sum->seconds;
}

static cost cost_of(const swg_histogram *histogram, int order) {
    cost sum = {0};
    SWG_EACH(series, histogram->series) {
        const swg_bins *bins = &(*series)->bins;
        if (order == 1 || bins->errors)
            add_cost(bins->layout, order, bins->n_bins, &sum);
        else if (bins->central_layout)
            add_cost(bins->central_layout, order, bins->n_bins, &sum);
    }
    return sum;
}

static bool has_axis(const swg_layout *layout, bool is_complex) {
    for (size_t k = 0; k < layout->n_axes; k++)
        if (layout->axes[k]->is_complex == is_complex && layout->axes[k]->n_columns > 1)
            return true;
    return false;
}

/* Lists the classes of the histogram's shifts, or else one coefficient, as an example. */
static void put_example(swg_text *out, const swg_histogram *histogram, const swg_layout *dearest) {
    swg_map listed = {0};
    const bool of_shifts = has_axis(dearest, true) && has_axis(dearest, false);
    for (size_t i = 0; of_shifts && i < histogram->series.n; i++) {
        const swg_layout *layout = histogram->series.at[i]->bins.layout;
        for (size_t k = 0; k < layout->n_axes; k++) {
            const char *name = layout->axes[k]->name;
            if (layout->axes[k]->is_complex || swg_map_find(&listed, name, strlen(name)))
                continue;
            swg_text_printf(out, "%s%s", listed.n ? ", " : "", name);
            out->failed |= swg_map_put(&listed, name, strlen(name), out) != SWAGE_OK;
        }
    }
    for (size_t k = 0; listed.n == 0 && k < dearest->n_axes; k++) {
        const swg_axis *axis = dearest->axes[k];
        if (axis->n_columns > 1 && axis->n_parameters > 1) {
            swg_text_printf(out, "%s:%s", axis->name, axis->parameters[1]);
            break;
        }
    }
    swg_map_release(&listed);
}

static void warn(const swage_run *run, swg_histogram *histogram, int order, const cost *c) {
    swg_text text = {0};
    swg_text_printf(&text, "histogram '%s': its sums of %sweights grow with the sample",
                    histogram->info.name, order == 2 ? "squared " : "");
    if (c->is_unbounded)
        swg_text_printf(&text, ", by some GB for each million events");
    else if (c->bytes >= 1e9)
        swg_text_printf(&text, ", up to %.3g GB", c->bytes / 1e9);
    else
        swg_text_printf(&text, ", up to %.3g MB", c->bytes / 1e6);
    if (c->seconds >= MUCH_TIME)
        swg_text_printf(&text, ", and will take about %.0f s for each million events",
                        c->seconds * EVENTS_OF_NOTE);
    if (order == 2 && has_axis(c->dearest, false)) {
        swg_text_printf(&text, ". To keep them at zero shifts only, give it 'Errors: central'");
    } else {
        swg_text_printf(&text, ". Name only the parameters that you need, as in 'Float: [");
        put_example(&text, histogram, c->dearest);
        swg_text_printf(&text, "]'");
    }
    if (!text.failed)
        swg_log(run, SWAGE_WARNING, "%s", text.at);
    swg_text_release(&text);
    histogram->warned_of_cost[order - 1] = true;
}

void swg_judge_new_series(const swage_run *run, swg_histogram *histogram, const swg_bins *bins) {
    cost own = {0};
    if (bins->errors && !histogram->warned_of_cost[1])
        add_cost(bins->layout, 2, bins->n_bins, &own);
    if (own.bytes >= HUGE_SQUARES)
        warn(run, histogram, 2, &own);
}

/* Many small vectors are no surprise: they are what the binning asks for. */
static bool is_dear(const cost *c, int order) {
    enum { LARGE_VECTOR = 1 << 14 };
    return c->dearest &&
           (c->is_unbounded || c->seconds >= MUCH_TIME ||
            (c->bytes >= MUCH_MEMORY && c->dearest->monomials[order - 1].count >= LARGE_VECTOR) ||
            c->bytes >= HUGE_SQUARES);
}

void swg_judge_cost(const swage_run *run, swg_histogram *histogram, size_t new_events) {
    histogram->n_filled += new_events;
    if (histogram->n_filled < FIRST_LOOK || histogram->n_filled < 2 * histogram->n_judged)
        return;
    histogram->n_judged = histogram->n_filled;
    for (int order = 1; order <= 2; order++) {
        const cost c = cost_of(histogram, order);
        if (!histogram->warned_of_cost[order - 1] && is_dear(&c, order))
            warn(run, histogram, order, &c);
    }
}
