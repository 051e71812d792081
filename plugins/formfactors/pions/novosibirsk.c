/* The functions of Q^2 in the four-pion current of Bondar et al., hep-ph/0201149, in Pythia's fits.
 * Their pieces do not quite join. */
#include "pions.h"

enum { A1_PI, OMEGA_PI };

struct novosibirsk {
    double factors[2][2]; /* [component][re, im] */
};

typedef struct spectrum {
    double t0, t1, t2;
    double rise[2], middle[5], high[5], near_end[2], end[2];
} spectrum;

static const spectrum charged_a1 = {0.614403,
                                    0.635161,
                                    2.30794,
                                    {-54171.5, 88169.3},
                                    {454.638, -3.07152, -48.7086, 81.9702, -24.0564},
                                    {-162.421, 308.977, -27.7887, -48.5957, 10.6168},
                                    {-2650.29, 879.776},
                                    {6936.99, -2184.97}};
static const spectrum omega = {0.81364,
                               0.861709,
                               1.92621,
                               {-84888.9, 104332},
                               {2698.15, -3.08302, 1936.11, -1254.59, 201.291},
                               {7171.65, -6387.9, 3056.27, -888.63, 108.632},
                               {-5607.48, 1917.27},
                               {26573, -8369.76}};
static const spectrum neutral_a1 = {0.614403,
                                    0.656264,
                                    1.57896,
                                    {-23383.7, 38059.2},
                                    {230.368, -4.39368, 687.002, -732.581, 207.087},
                                    {1633.92, -2596.21, 1703.08, -501.407, 54.5919},
                                    {-2982.44, 986.009},
                                    {6948.99, -2188.74}};

static double value_at(const spectrum *G, double s) {
    if (s < G->t0 || s >= 3.17488)
        return 0;
    if (s < G->t1)
        return G->rise[0] + G->rise[1] * s;
    const double *c = s < G->t2 ? G->middle : G->high;
    if (s < G->t2)
        return c[0] * pow(s, c[1]) + s * s * (c[2] + s * (c[3] + s * c[4]));
    if (s < 3.08198)
        return c[0] + s * (c[1] + s * (c[2] + s * (c[3] + s * c[4])));
    c = s < 3.12825 ? G->near_end : G->end;
    return c[0] + c[1] * s;
}

static void evaluate(const void *parameters, const swage_recoil *in, swage_row *out) {
    const struct novosibirsk *p = parameters;
    const bool is_neutral = starts_neutral(in);
    for (size_t i = 0; i < (in->n + 3) / 4 * 4; i++) {
        const double G[2] = {[A1_PI] = value_at(is_neutral ? &neutral_a1 : &charged_a1, in->q2[i]),
                             [OMEGA_PI] = is_neutral ? 0 : value_at(&omega, in->q2[i])};
        for (size_t row = 0; row < 4; row++)
            out[row][i] = p->factors[row / 2][row % 2] * G[row / 2];
    }
}

static const swage_option options[] = {
    SWAGE_COMPLEX(struct novosibirsk, factors[A1_PI], "A1Pi", 1, 0, "factor on the a1 pi part"),
    SWAGE_COMPLEX(struct novosibirsk, factors[OMEGA_PI], "OmegaPi", 1, 0,
                  "factor on the omega pi part"),
};

const swage_ff_type novosibirsk_type = {
    .name = "Novosibirsk",
    .help = "a1 pi and omega pi, fitted to e+ e- -> 4 pi, as in Pythia 8",
    .cite = "Bondar:2002mw",
    .rows = &(const swage_ff_row){"Tauto4Pi", NULL},
    .n_rows = 1,
    .options = options,
    .n_options = SWAGE_COUNT(options),
    .parameters_size = sizeof(struct novosibirsk),
    .evaluate = evaluate,
};
