find_package(Eigen3 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)

gloam_test(baker gloam::baker gloam_baker_internal gloam_internal gloam_reference Eigen3::Eigen
           TBB::tbb)
