// Weights a tree on two threads, and prints the weights with their rows' keys.
//
//     dataframe CARD FILE TREE
#include <swage/root/dataframe.hh>

#include <iostream>

int main(int argc, char **argv) try {
    if (argc != 4)
        return 2;
    ROOT::EnableImplicitMT(2);
    ROOT::RDataFrame frame(argv[3], argv[2]);
    const swage::Points points = {{"tensor", {{"BtoCTauNu:T_qLlL", 0.2}}}};
    auto weighted = swage::Define(frame, argv[1], points);
    auto keys = weighted.Take<int>("key");
    auto plain = weighted.Take<double>("BLPR"), tensor = weighted.Take<double>("BLPR_tensor");
    std::cout.precision(17);
    for (size_t i = 0; i < keys->size(); i++)
        std::cout << keys->at(i) << ' ' << plain->at(i) << ' ' << tensor->at(i) << '\n';
    return frame.GetNSlots() == 2 ? 0 : 3;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
