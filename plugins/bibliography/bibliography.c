/* Whole BibTeX entries for the papers that the plugins cite. README.md says where they are from. */
#include <swage/plugin.h>

#define FIELD(name, text) ",\n    " #name " = {" text "}"
#define ARXIV(number) FIELD(eprint, number) FIELD(archivePrefix, "arXiv")
#define ARTICLE(key, fields) "@article{" key fields "\n}"

/* clang-format off */
static const char *const entries[] = {
    ARTICLE("Aoki:2019cca",
        FIELD(author, "Aoki, S. and others")
        FIELD(collaboration, "Flavour Lattice Averaging Group")
        FIELD(title, "{FLAG Review 2019: Flavour Lattice Averaging Group (FLAG)}")
        FIELD(journal, "Eur. Phys. J. C") FIELD(volume, "80") FIELD(number, "2")
        FIELD(pages, "113") FIELD(year, "2020") FIELD(doi, "10.1140/epjc/s10052-019-7354-7")
        ARXIV("1902.08191") FIELD(primaryClass, "hep-lat")),
    ARTICLE("arXiv:2607.01459",
        FIELD(author, "Papucci, Michele and Robinson, Dean J.")
        FIELD(title, "{An introduction to Hammer v2: Helicity Amplitude Module for Matrix "
              "Element Reweighting}")
        FIELD(year, "2026") ARXIV("2607.01459")),
    ARTICLE("Belle-II:2025rna",
        FIELD(author, "Adachi, I. and others") FIELD(collaboration, "Belle-II")
        FIELD(title, "{Determination of $|V_{cb}|$ using $B \\to D \\ell \\nu_\\ell$ decays at"
              " Belle II}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "112") FIELD(number, "11")
        FIELD(pages, "112009") FIELD(year, "2025") FIELD(doi, "10.1103/vs8k-259v")
        ARXIV("2506.15256") FIELD(primaryClass, "hep-ex")),
    ARTICLE("Bernlochner:2016bci",
        FIELD(author, "Bernlochner, Florian U. and Ligeti, Zoltan")
        FIELD(title, "{Semileptonic $B_{(s)}$ decays to excited charmed mesons with "
              "$e,\\mu,\\tau$ and searching for new physics with $R(D^{**})$}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "95") FIELD(number, "1")
        FIELD(pages, "014022") FIELD(year, "2017") FIELD(doi, "10.1103/PhysRevD.95.014022")
        ARXIV("1606.09300") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Bernlochner:2017jka",
        FIELD(author, "Bernlochner, Florian U. and Ligeti, Zoltan and Papucci, Michele and "
              "Robinson, Dean J.")
        FIELD(title, "{Combined analysis of semileptonic $B$ decays to $D$ and $D^*$: "
              "$R(D^{(*)})$, $|V_{cb}|$, and new physics}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "95") FIELD(number, "11")
        FIELD(pages, "115008") FIELD(year, "2017") FIELD(doi, "10.1103/PhysRevD.95.115008")
        ARXIV("1703.05330") FIELD(primaryClass, "hep-ph")
        FIELD(note, "[Erratum: Phys. Rev. D 97, 059902 (2018)]")),
    ARTICLE("Bernlochner:2017jxt",
        FIELD(author, "Bernlochner, Florian U. and Ligeti, Zoltan and Robinson, Dean J.")
        FIELD(title, "{Model independent analysis of semileptonic $B$ decays to $D^{**}$ for "
              "arbitrary new physics}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "97") FIELD(number, "7")
        FIELD(pages, "075011") FIELD(year, "2018") FIELD(doi, "10.1103/PhysRevD.97.075011")
        ARXIV("1711.03110") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Bernlochner:2018bfn",
        FIELD(author, "Bernlochner, Florian U. and Ligeti, Zoltan and Robinson, Dean J. and "
              "Sutcliffe, William L.")
        FIELD(title, "{Precise predictions for $\\Lambda_b \\to \\Lambda_c$ semileptonic "
              "decays}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "99") FIELD(number, "5")
        FIELD(pages, "055008") FIELD(year, "2019") FIELD(doi, "10.1103/PhysRevD.99.055008")
        ARXIV("1812.07593") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Bernlochner:2018kxh",
        FIELD(author, "Bernlochner, Florian U. and Ligeti, Zoltan and Robinson, Dean J. and "
              "Sutcliffe, William L.")
        FIELD(title, "{New predictions for $\\Lambda_b\\to\\Lambda_c$ semileptonic decays and "
              "tests of heavy quark symmetry}")
        FIELD(journal, "Phys. Rev. Lett.") FIELD(volume, "121") FIELD(number, "20")
        FIELD(pages, "202001") FIELD(year, "2018") FIELD(doi, "10.1103/PhysRevLett.121.202001")
        ARXIV("1808.09464") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Bernlochner:2022ywh",
        FIELD(author, "Bernlochner, Florian U. and Ligeti, Zoltan and Papucci, Michele and "
              "Prim, Markus T. and Robinson, Dean J. and Xiong, Chenglu")
        FIELD(title, "{Constrained second-order power corrections in HQET: R(D(*)), |Vcb|, and"
              " new physics}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "106") FIELD(number, "9")
        FIELD(pages, "096015") FIELD(year, "2022") FIELD(doi, "10.1103/PhysRevD.106.096015")
        ARXIV("2206.11281") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Bernlochner:2023jkp",
        FIELD(author, "Bernlochner, Florian U. and Papucci, Michele and Robinson, Dean J.")
        FIELD(title, "{Appraising constrained second-order power corrections in HQET with "
              "$\\Lambda_b \\to \\Lambda_c l \\nu$}")
        FIELD(year, "2023") ARXIV("2312.07758") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Bordone:2025jur",
        FIELD(author, "Bordone, Marzia and Gubernari, Nico and Jung, Martin and van Dyk, Danny")
        FIELD(title, "{Challenging $\\overline{B}_{(s)} \\to D_{(s)}^{(*)}$ form factors with "
              "the heavy quark expansion}")
        FIELD(journal, "JHEP") FIELD(volume, "11") FIELD(pages, "051") FIELD(year, "2025")
        FIELD(doi, "10.1007/JHEP11(2025)051") ARXIV("2507.03569") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Boyd:1995sq",
        FIELD(author, "Boyd, C. Glenn and Grinstein, Benjamin and Lebed, Richard F.")
        FIELD(title, "{Model independent determinations of anti-B ---> D (lepton), D* (lepton)"
              " anti-neutrino form-factors}")
        FIELD(journal, "Nucl. Phys. B") FIELD(volume, "461") FIELD(pages, "493-511")
        FIELD(year, "1996") FIELD(doi, "10.1016/0550-3213(95)00653-2") ARXIV("hep-ph/9508211")
        FIELD(primaryClass, "hep-ph")),
    ARTICLE("Boyd:1997kz",
        FIELD(author, "Boyd, C. Glenn and Grinstein, Benjamin and Lebed, Richard F.")
        FIELD(title, "{Precision corrections to dispersive bounds on form-factors}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "56") FIELD(pages, "6895-6911")
        FIELD(year, "1997") FIELD(doi, "10.1103/PhysRevD.56.6895") ARXIV("hep-ph/9705252")
        FIELD(primaryClass, "hep-ph")),
    ARTICLE("Caprini:1997mu",
        FIELD(author, "Caprini, Irinel and Lellouch, Laurent and Neubert, Matthias")
        FIELD(title, "{Dispersive bounds on the shape of anti-B --> D(*) lepton anti-neutrino "
              "form-factors}")
        FIELD(journal, "Nucl. Phys. B") FIELD(volume, "530") FIELD(pages, "153-181")
        FIELD(year, "1998") FIELD(doi, "10.1016/S0550-3213(98)00350-2") ARXIV("hep-ph/9712417")
        FIELD(primaryClass, "hep-ph")),
    ARTICLE("Cohen:2019zev",
        FIELD(author, "Cohen, Thomas D. and Lamm, Henry and Lebed, Richard F.")
        FIELD(title, "{Precision Model-Independent Bounds from Global Analysis of $b \\to c "
              "\\ell \\nu$ Form Factors}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "100") FIELD(number, "9")
        FIELD(pages, "094503") FIELD(year, "2019") FIELD(doi, "10.1103/PhysRevD.100.094503")
        ARXIV("1909.10691") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Ebert:2003cn",
        FIELD(author, "Ebert, D. and Faustov, R.N. and Galkin, V.O.")
        FIELD(title, "{Weak decays of the $B_c$ meson to charmonium and $D$ mesons in the "
              "relativistic quark model}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "68") FIELD(pages, "094020")
        FIELD(year, "2003") FIELD(doi, "10.1103/PhysRevD.68.094020") ARXIV("hep-ph/0306306")),
    ARTICLE("FermilabLattice:2015mwy",
        FIELD(author, "Bailey, Jon A. and others") FIELD(collaboration, "Fermilab Lattice, MILC")
        FIELD(title, "{$|V_{ub}|$ from $B\\to\\pi\\ell\\nu$ decays and (2+1)-flavor lattice "
              "QCD}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "92") FIELD(number, "1")
        FIELD(pages, "014024") FIELD(year, "2015") FIELD(doi, "10.1103/PhysRevD.92.014024")
        ARXIV("1503.07839") FIELD(primaryClass, "hep-lat")),
    ARTICLE("FlavourLatticeAveragingGroupFLAG:2021npn",
        FIELD(author, "Aoki, Y. and others")
        FIELD(collaboration, "Flavour Lattice Averaging Group (FLAG)")
        FIELD(title, "{FLAG Review 2021}") FIELD(journal, "Eur. Phys. J. C") FIELD(volume, "82")
        FIELD(number, "10") FIELD(pages, "869") FIELD(year, "2022")
        FIELD(doi, "10.1140/epjc/s10052-022-10536-1") ARXIV("2111.09849")
        FIELD(primaryClass, "hep-lat")),
    ARTICLE("FlavourLatticeAveragingGroupFLAG:2024oxs",
        FIELD(author, "Aoki, Y. and others")
        FIELD(collaboration, "Flavour Lattice Averaging Group (FLAG)")
        FIELD(title, "{FLAG review 2024}") FIELD(journal, "Phys. Rev. D") FIELD(volume, "113")
        FIELD(number, "1") FIELD(pages, "014508") FIELD(year, "2026")
        FIELD(doi, "10.1103/nfzp-p5dn") ARXIV("2411.04268") FIELD(primaryClass, "hep-lat")),
    ARTICLE("Gubernari:2018wyi",
        FIELD(author, "Gubernari, Nico and Kokulu, Ahmet and van Dyk, Danny")
        FIELD(title, "{$B \\to P$ and $B \\to V$ Form Factors from $B$-Meson Light-Cone Sum "
              "Rules beyond Leading Twist}")
        FIELD(journal, "JHEP") FIELD(volume, "01") FIELD(pages, "150") FIELD(year, "2019")
        FIELD(doi, "10.1007/JHEP01(2019)150") ARXIV("1811.00983") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Harrison:2020gvo",
        FIELD(author, "Harrison, Judd and Davies, Christine T. H. and Lytle, Andrew")
        FIELD(collaboration, "HPQCD")
        FIELD(title, "{$B_c \\rightarrow J/\\psi$ form factors for the full $q^2$ range from "
              "lattice QCD}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "102") FIELD(number, "9")
        FIELD(pages, "094518") FIELD(year, "2020") FIELD(doi, "10.1103/PhysRevD.102.094518")
        ARXIV("2007.06957") FIELD(primaryClass, "hep-lat")),
    ARTICLE("Isgur:1988gb",
        FIELD(author, "Isgur, Nathan and Scora, Daryl and Grinstein, Benjamin and Wise, Mark B.")
        FIELD(title, "{Semileptonic B and D Decays in the Quark Model}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "39") FIELD(pages, "799-818")
        FIELD(year, "1989") FIELD(doi, "10.1103/PhysRevD.39.799")),
    ARTICLE("Kiselev:2002vz",
        FIELD(author, "Kiselev, V.V.")
        FIELD(title, "{Exclusive decays and lifetime of $B_c$ meson in QCD sum rules}")
        FIELD(year, "2002") ARXIV("hep-ph/0211021")),
    ARTICLE("Leibovich:1997em",
        FIELD(author, "Leibovich, Adam K. and Ligeti, Zoltan and Stewart, Iain W. and Wise, "
              "Mark B.")
        FIELD(title, "{Semileptonic B decays to excited charmed mesons}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "57") FIELD(pages, "308-330")
        FIELD(year, "1998") FIELD(doi, "10.1103/PhysRevD.57.308") ARXIV("hep-ph/9705467")
        FIELD(primaryClass, "hep-ph")),
    ARTICLE("Leibovich:1997tu",
        FIELD(author, "Leibovich, Adam K. and Ligeti, Zoltan and Stewart, Iain W. and Wise, "
              "Mark B.")
        FIELD(title, "{Model independent results for B ---> D1(2420) lepton anti-neutrino and "
              "B ---> D2* (2460) lepton anti-neutrino at order Lambda(QCD) / m(c,b)}")
        FIELD(journal, "Phys. Rev. Lett.") FIELD(volume, "78") FIELD(pages, "3995-3998")
        FIELD(year, "1997") FIELD(doi, "10.1103/PhysRevLett.78.3995") ARXIV("hep-ph/9703213")
        FIELD(primaryClass, "hep-ph")),
    ARTICLE("Ligeti:2016npd",
        FIELD(author, "Ligeti, Zoltan and Papucci, Michele and Robinson, Dean J.")
        FIELD(title, "{New Physics in the Visible Final States of $B\\to D^{(*)}\\tau\\nu$}")
        FIELD(journal, "JHEP") FIELD(volume, "01") FIELD(pages, "083") FIELD(year, "2017")
        FIELD(doi, "10.1007/JHEP01(2017)083") ARXIV("1610.02045") FIELD(primaryClass, "hep-ph")),
    ARTICLE("McLean:2019qcx",
        FIELD(author, "McLean, E. and Davies, C. T. H. and Koponen, J. and Lytle, A. T.")
        FIELD(title, "{$B_s\\to D_s \\ell\\nu$ Form Factors for the full $q^2$ range from "
              "Lattice QCD with non-perturbatively normalized currents}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "101") FIELD(number, "7")
        FIELD(pages, "074513") FIELD(year, "2020") FIELD(doi, "10.1103/PhysRevD.101.074513")
        ARXIV("1906.00701") FIELD(primaryClass, "hep-lat")),
    ARTICLE("McNeile:2012qf",
        FIELD(author, "McNeile, C. and Davies, C. T. H. and Follana, E. and Hornbostel, K. and "
              "Lepage, G. P.")
        FIELD(title, "{Heavy meson masses and decay constants from relativistic heavy quarks "
              "in full lattice QCD}")
        FIELD(year, "2012") ARXIV("1207.0994")),
    ARTICLE("Nugent:2013hxa",
        FIELD(author, "Nugent, I. M. and Przedzinski, T. and Roig, P. and Shekhovtsova, O. and "
              "Was, Z.")
        FIELD(title, "{Resonance chiral Lagrangian currents and experimental data for "
              "$\\tau^-\\to\\pi^{-}\\pi^{-}\\pi^{+}\\nu_{\\tau}$}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "88") FIELD(pages, "093012")
        FIELD(year, "2013") FIELD(doi, "10.1103/PhysRevD.88.093012") ARXIV("1310.1053")
        FIELD(primaryClass, "hep-ph")),
    ARTICLE("Papucci:2021pmj",
        FIELD(author, "Papucci, Michele and Robinson, Dean J.")
        FIELD(title, "{Form factor counting and HQET matching for new physics in $\\Lambda_b "
              "\\to \\Lambda_c^* l \\nu$}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "105") FIELD(number, "1")
        FIELD(pages, "016027") FIELD(year, "2022") FIELD(doi, "10.1103/PhysRevD.105.016027")
        ARXIV("2105.09330")),
    ARTICLE("Pervin:2005ve",
        FIELD(author, "Pervin, Muslema and Roberts, Winston and Capstick, Simon")
        FIELD(title, "{Semileptonic decays of heavy lambda baryons in a quark model}")
        FIELD(journal, "Phys. Rev. C") FIELD(volume, "72") FIELD(pages, "035201")
        FIELD(year, "2005") FIELD(doi, "10.1103/PhysRevC.72.035201") ARXIV("nucl-th/0503030")
        FIELD(primaryClass, "nucl-th")),
    ARTICLE("Scora:1995ty",
        FIELD(author, "Scora, Daryl and Isgur, Nathan")
        FIELD(title, "{Semileptonic meson decays in the quark model: An update}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "52") FIELD(pages, "2783-2812")
        FIELD(year, "1995") FIELD(doi, "10.1103/PhysRevD.52.2783") ARXIV("hep-ph/9503486")
        FIELD(primaryClass, "hep-ph")),
    ARTICLE("Shekhovtsova:2012ra",
        FIELD(author, "Shekhovtsova, O. and Przedzinski, T. and Roig, P. and Was, Z.")
        FIELD(title, "{Resonance chiral Lagrangian currents and $\\tau$ decay Monte Carlo}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "86") FIELD(pages, "113008")
        FIELD(year, "2012") FIELD(doi, "10.1103/PhysRevD.86.113008") ARXIV("1203.3955")
        FIELD(primaryClass, "hep-ph")),
    ARTICLE("Straub:2015ica",
        FIELD(author, "Bharucha, Aoife and Straub, David M. and Zwicky, Roman")
        FIELD(title, "{$B\\to V\\ell^+\\ell^-$ in the Standard Model from light-cone sum "
              "rules}")
        FIELD(journal, "JHEP") FIELD(volume, "08") FIELD(pages, "098") FIELD(year, "2016")
        FIELD(doi, "10.1007/JHEP08(2016)098") ARXIV("1503.05534") FIELD(primaryClass, "hep-ph")),
    ARTICLE("Aoki:2023qpa",
        FIELD(author, "Aoki, Y. and Colquhoun, B. and Fukaya, H. and Hashimoto, S. and Kaneko, "
              "T. and Kellermann, R. and Koponen, J. and Kou, E.")
        FIELD(collaboration, "JLQCD")
        FIELD(title, "{$B \\to D^*\\ell\\nu_\\ell$ semileptonic form factors from lattice QCD "
              "with M{\\\"o}bius domain-wall quarks}")
        FIELD(year, "2023") ARXIV("2306.05657")),
    ARTICLE("Datta:2017aue",
        FIELD(author, "Datta, Alakabha and Kamali, Saeed and Meinel, Stefan and Rashed, Ahmed")
        FIELD(title, "{Phenomenology of $ {\\Lambda}_b\\to {\\Lambda}_c\\tau "
              "{\\overline{\\nu}}_{\\tau} $ using lattice QCD calculations}")
        FIELD(journal, "JHEP") FIELD(volume, "08") FIELD(pages, "131") FIELD(year, "2017")
        FIELD(doi, "10.1007/JHEP08(2017)131") ARXIV("1702.02243")),
    ARTICLE("Detmold:2015aaa",
        FIELD(author, "Detmold, William and Lehner, Christoph and Meinel, Stefan")
        FIELD(title, "{$\\Lambda_b \\to p \\ell^- \\bar{\\nu}_\\ell$ and $\\Lambda_b \\to "
              "\\Lambda_c \\ell^- \\bar{\\nu}_\\ell$ form factors from lattice QCD with"
              " relativistic heavy quarks}")
        FIELD(journal, "Phys. Rev. D") FIELD(volume, "92") FIELD(number, "3")
        FIELD(pages, "034503") FIELD(year, "2015") FIELD(doi, "10.1103/PhysRevD.92.034503")
        ARXIV("1503.01421")),
    ARTICLE("FermilabLattice:2021cdg",
        FIELD(author, "Bazavov, A. and others") FIELD(collaboration, "Fermilab Lattice, MILC")
        FIELD(title, "{Semileptonic form factors for $B\\rightarrow D^*\\ell \\nu $ at nonzero"
              " recoil from $2+1$-flavor lattice QCD}")
        FIELD(year, "2021") ARXIV("2105.14019")),
    ARTICLE("Harrison:2023dzh",
        FIELD(author, "Harrison, Judd and Davies, Christine T. H.") FIELD(collaboration, "HPQCD")
        FIELD(title, "{$B \\rightarrow D^*$ vector, axial-vector and tensor form factors for "
              "the full $q^2$ range from lattice QCD}")
        FIELD(year, "2023") ARXIV("2304.03137")),
    ARTICLE("Harrison:2025yan",
        FIELD(author, "Harrison, Judd") FIELD(collaboration, "HPQCD")
        FIELD(title, "{Improved lattice QCD $B_c \\to J/\\psi$ vector, axial-vector, and "
              "tensor form factors}")
        FIELD(year, "2025") ARXIV("2503.15090")),
    ARTICLE("Lattice:2015rga",
        FIELD(author, "Bailey, Jon A. and others") FIELD(collaboration, "Fermilab Lattice, MILC")
        FIELD(title, "{$B\\to D\\ell\\nu$ form factors at nonzero recoil and $|V_{cb}|$ from "
              "2+1-flavor lattice QCD}")
        FIELD(year, "2015") ARXIV("1503.07237")),
    ARTICLE("Leljak:2021vte",
        FIELD(author, "Leljak, Domagoj and Meli{\\'c}, Bla{\\v{z}}enka and van Dyk, Danny")
        FIELD(title, "{The $\\bar{B}\\to \\pi$ form factors from QCD and their impact on "
              "$|V_{ub}|$}")
        FIELD(year, "2021") ARXIV("2102.07233")),
    ARTICLE("Na:2015kha",
        FIELD(author, "Na, Heechang and Bouchard, Chris M. and Lepage, G. Peter and Monahan, "
              "Chris and Shigemitsu, Junko")
        FIELD(collaboration, "HPQCD")
        FIELD(title, "{$B \\rightarrow D l \\nu$ form factors at nonzero recoil and extraction"
              " of $|V_{cb}|$}")
        FIELD(year, "2015") ARXIV("1505.03925")),
    NULL,
};
/* clang-format on */

SWAGE_PLUGIN(.name = "bibliography", .version = "1.0", .bibtex = entries);
