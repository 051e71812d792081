/* The words of EvtGen's decay files, and the module. README.md says what each one generates.
 * ISGW2 is declared beside its formulas. */
#include "evtgen.h"

/* ---- What a line must satisfy ---- */

static bool has_daughter(const swage_line *line, int32_t code) {
    for (size_t i = 1; i < line->n; i++)
        if (abs(line->pdg[i]) == code)
            return true;
    return false;
}

static bool has_any(const swage_line *line, const int32_t *codes) {
    for (; *codes; codes++)
        if (has_daughter(line, *codes))
            return true;
    return false;
}

#define HAS_ANY(line, ...) has_any(line, (const int32_t[]){__VA_ARGS__, 0})

static const char *no_arguments(const swage_line *line) {
    return line->arguments.n ? "it takes no arguments" : NULL;
}

static const char *check_light_lepton(const swage_line *line) {
    return has_daughter(line, 15) ? "EvtGen does not take it for a tau" : NULL;
}

static const char *check_llsw(const swage_line *line) {
    return HAS_ANY(line, 10411, 10421, 10431, 20413, 20423, 20433, 10413, 10423, 10433, 415, 425,
                   435)
               ? NULL
               : "the daughter must be one of the four D** or Ds**";
}

/* `s_wave` and `p_wave` say whether the daughter has the fits 1 and 2, or the fit 3. */
static const char *check_fit(const swage_line *line, bool s_wave, bool p_wave) {
    if (abs(line->pdg[0]) != 541 || !(s_wave || p_wave))
        return "EvtGen has no fit for this parent and daughter";
    return line->arguments.n == 1 ? NULL : "it takes one argument, the number of the fit";
}

static const char *check_bc_scalar(const swage_line *line) {
    return check_fit(line, has_daughter(line, 421), has_daughter(line, 10441));
}

static const char *check_bc_vector(const swage_line *line) {
    return check_fit(line, HAS_ANY(line, 443, 100443, 423), has_daughter(line, 20443));
}

static const char *check_bc_tensor(const swage_line *line) {
    return check_fit(line, false, has_daughter(line, 445));
}

static const char *check_baryon(const swage_line *line, bool has_formulas) {
    if (abs(line->pdg[0]) != 5122 || !has_formulas)
        return "Swage has no formulas for this parent and daughter";
    return line->arguments.n == 4 ? NULL
                                  : "it takes the 4 elements of the Lambda_b's density matrix";
}

static const char *check_charm(const swage_line *line) {
    return check_baryon(line, HAS_ANY(line, 4122, 14122, 4124));
}

static const char *check_proton(const swage_line *line) {
    return check_baryon(line, has_daughter(line, 2212));
}

static const char *check_charm_or_proton(const swage_line *line) {
    return has_daughter(line, 2212) ? check_proton(line) : check_charm(line);
}

static const char *check_tau_hadrons(const swage_line *line) {
    static const size_t wanted[] = {0, 5, 7};
    const size_t hadrons = line->n - 2;
    if (line->n < 3 || hadrons > SWAGE_COUNT(wanted) || line->arguments.n != wanted[hadrons - 1])
        return "it takes no arguments for one hadron, 5 for two pions and 7 for three";
    for (size_t k = 1; k < line->arguments.n; k++)
        if (!(line->arguments.values[k] > 0))
            return "its masses and widths must be positive";
    return argument(line->arguments, 0) == -1 ? "its first argument must not be -1" : NULL;
}

static const char *check_waves(const swage_line *line) {
    if (line->arguments.n != 6)
        return "it takes 6 arguments, the size and phase of the s, p and d waves";
    return line->arguments.values[2] == 0 ? NULL
                                          : "Swage has no p wave, so the third argument must be 0";
}

static const char *check_s_wave(const swage_line *line) {
    const swage_reals a = line->arguments;
    if (a.n != 6 || a.values[0] == 0 || a.values[2] != 0 || a.values[4] != 0 ||
        !HAS_ANY(line, 413, 423, 433) || abs(line->pdg[0]) % 10 != 3)
        return "Swage has it only for an axial meson that decays to a D* in an s wave: 1 0 0 0 0 0";
    return NULL;
}

/* ---- The models ---- */

#define POLARIZATION                                                                               \
    "The arguments give the Lambda_b a polarization, which Swage leaves out on both sides of the " \
    "weight, so the sample keeps it."

#define FORM_FACTORS(word, class, text, ...)                                                       \
    { .name = word, .form_factors = class, .help = text, __VA_ARGS__ }
#define BARYON(word, class, text, function)                                                        \
    FORM_FACTORS(word, class, text, .check = function, .caveat = POLARIZATION)
#define VERTEX(word, text, function)                                                               \
    { .name = word, .help = text, .check = function }
#define EXTERNAL(word, program)                                                                    \
    {                                                                                              \
        .name = word, .help = "decays by " program ", which gets no spin from EvtGen",             \
        .flags = SWAGE_MODEL_NO_SPIN | SWAGE_MODEL_OWN_DAUGHTERS                                   \
    }
#define NAME_ONLY(word)                                                                            \
    { .name = #word, .flags = SWAGE_MODEL_NAME_ONLY }

static const swage_model models[] = {
    FORM_FACTORS("HQET", "EvtGenHQET", "a polynomial in w"),
    FORM_FACTORS("HQET2", "EvtGenHQET2", "CLN, by default without f_0 or A0"),
    FORM_FACTORS("HQET3", "EvtGenHQET3", "CLN, in Belle II's order of arguments"),
    FORM_FACTORS("BGL", "EvtGenBGL", "Belle II's BGL series"),
    FORM_FACTORS("BCL", "EvtGenBCL", "Belle II's BCL series"),
    FORM_FACTORS("BTOXELNU BGL", "EvtGenBGL", "as BGL, for light leptons",
                 .check = check_light_lepton),
    FORM_FACTORS("BTOXELNU BCL", "EvtGenBCL", "as BCL"),
    FORM_FACTORS("LLSW", "EvtGenLLSW", "Belle II's LLSW for the D**", .check = check_llsw),
    FORM_FACTORS("SLPOLE", "EvtGenSLPOLE", "a power of a quadratic in q2", .last_word = "true"),
    FORM_FACTORS("BC_SMN", "EvtGenBCSMN", "Bc to spin 0", .check = check_bc_scalar),
    FORM_FACTORS("BC_VMN", "EvtGenBCVMN", "Bc to spin 1", .check = check_bc_vector),
    FORM_FACTORS("BC_TMN", "EvtGenBCTMN", "Bc to spin 2", .check = check_bc_tensor),
    BARYON("Lb2Baryonlnu", "PCR", "the quark model of Pervin, Roberts and Capstick",
           check_charm_or_proton),
    BARYON("BaryonPCR", "PCR", "as Lb2Baryonlnu, with other phases for an antibaryon", check_charm),
    BARYON("Lb2plnuLQCD", "EvtGenLQCD", "Lambda_b -> p from the lattice", check_proton),
    BARYON("Lb2plnuLCSR", "EvtGenLCSR", "Lambda_b -> p from sum rules", check_proton),
    FORM_FACTORS("SLN", "MSbar", "a leptonic decay", .check = no_arguments),

    VERTEX("TAULNUNU", "tau to leptons", no_arguments),
    VERTEX("TAUSCALARNU", "tau to a pseudoscalar", no_arguments),
    VERTEX("TAUVECTORNU", "tau to a vector", no_arguments),
    FORM_FACTORS("TAUHADNU", "EvtGenTAUHADNU", "tau to one, two or three hadrons",
                 .check = check_tau_hadrons),

    VERTEX("VSS", "a vector to two pseudoscalars", no_arguments),
    VERTEX("VSP_PWAVE", "a vector to a pseudoscalar and a photon", no_arguments),
    VERTEX("VLL", "a vector to two massive leptons", no_arguments),
    VERTEX("OMEGA_DALITZ", "omega to three pions", no_arguments),
    VERTEX("VVS_PWAVE", "an axial meson to a vector and a pseudoscalar", check_waves),
    VERTEX("PARTWAVE", "the same in an s wave", check_s_wave),
    FORM_FACTORS("TSS", "PW", "a tensor to two pseudoscalars", .check = no_arguments),
    FORM_FACTORS("TVS_PWAVE", "PW", "a tensor to a vector and a pseudoscalar, in a d wave"),

    {.name = "PHSP", .help = "phase space", .flags = SWAGE_MODEL_FLAT},
    {.name = "FLATQ2", .help = "flat in q2", .flags = SWAGE_MODEL_NO_SPIN, .check = no_arguments},
    EXTERNAL("PYTHIA", "Pythia"),
    EXTERNAL("JETSET", "Jetset"),
    EXTERNAL("TAUOLA", "Tauola"),

    NAME_ONLY(BTO3PI_CP),
    NAME_ONLY(BTOSLLALI),
    NAME_ONLY(BTOSLLBALL),
    NAME_ONLY(BTOXSGAMMA),
    NAME_ONLY(BTOXSLL),
    NAME_ONLY(D_DALITZ),
    NAME_ONLY(ETA_DALITZ),
    NAME_ONLY(GOITY_ROBERTS),
    NAME_ONLY(HELAMP),
    NAME_ONLY(PI0_DALITZ),
    NAME_ONLY(STS),
    NAME_ONLY(SVP_HELAMP),
    NAME_ONLY(SVS),
    NAME_ONLY(SVV_HELAMP),
    NAME_ONLY(VSS_BMIX),
    NAME_ONLY(VSS_MIX),
    NAME_ONLY(VUB),
    NAME_ONLY(VVP),
    NAME_ONLY(VVPIPI),
};

static const swage_ff_type *const types[] = {&hqet_0_type,
                                             &hqet_1_type,
                                             &hqet2_0_type,
                                             &hqet2_1_type,
                                             &hqet3_0_type,
                                             &hqet3_1_type,
                                             &bgl_0_type,
                                             &bgl_1_type,
                                             &bcl_0_type,
                                             &bcl_1_type,
                                             &slpole_0_type,
                                             &slpole_1_type,
                                             &slpole_2_type,
                                             &bc_0_type,
                                             &bc_1_type,
                                             &chi_0_type,
                                             &chi_1_type,
                                             &chi_2_type,
                                             &lattice_proton_type,
                                             &sum_rule_proton_type,
                                             NULL};

extern const swage_amplitude_type vector_to_mesons, vector_to_photon, flat_in_q2;

static const swage_amplitude_type *const amplitudes[] = {&vector_to_mesons, &vector_to_photon,
                                                         &flat_in_q2, NULL};

static const swage_citation citations[] = {EVTGEN_CITATION};

SWAGE_PLUGIN(.name = "evtgen", .version = "1.0", .form_factors = types, .amplitudes = amplitudes,
             .citations = citations, .n_citations = SWAGE_COUNT(citations), .models = models,
             .n_models = SWAGE_COUNT(models));
